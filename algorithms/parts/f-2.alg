# One node of Kim's Algorithm F, for two sides. Given shared spin cells, it takes five cells.
algorithm f-2
sides 2

import spin-cells as Spin

shared C[0..1]: process | nil = nil
shared T: process = 0
shared P[0..1]: 0..2 = 0

entry {
  2:   C[p] := self
  3:   T := self
  4:   P[p] := 0
       fence
  5:   var rival = C[1 - p]
  6:   if rival != nil and T == self {
  7:     if P[1 - p] == 0 {
  8e:      P[1 - p] := 1
           Spin.signal(rival)
         }
  9b:    while P[p] == 0 { Spin.wait() }
  10:    if T == self {
  11b:     while P[p] <= 1 { Spin.wait() }
         }
       }
}

exit {
  13:  C[p] := nil
       fence
  14:  var rival = T
       if rival != self {
  15e:   P[1 - p] := 2
         Spin.signal(rival)
       }
}

about { source = "Kim, Figure 3.3" }
