# Lamport's splitter, for one use: of k processes at most one stops, k - 1 go right and k - 1 down.
module splitter

type Direction = stop | right | down

shared X: process = 0
shared Y: bool = false

function visit() {
  1: X := self
     fence
  2: if Y { return right }
  3: Y := true
     fence
  4: if X != self { return down }
     return stop
}

about { source = "Kim, Figure 2.4(c)" }
