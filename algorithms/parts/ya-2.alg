# Yang and Anderson's lock for two sides. Its spin cells belong to the real process.
algorithm ya-2
sides 2

shared C[0..1]: process | nil = nil
shared T: process = 0
shared P[q in process]: 0..2 = 0 at q

entry {
  2:  C[p] := self
  3:  T := self
  4:  P[self] := 0
      fence
  5:  var rival = C[1 - p]
  6:  if rival != nil and T == self {
  7:    if P[rival] == 0 {
  8:      P[rival] := 1
          fence
        }
  9:    await P[self] >= 1
  10:   if T == self {
  11:     await P[self] == 2
        }
      }
}

exit {
  13: C[p] := nil
      fence
  14: var rival = T
      if rival != self {
  15:   P[rival] := 2
        fence
      }
}

about { source = "Kim, Figure 2.3" }
