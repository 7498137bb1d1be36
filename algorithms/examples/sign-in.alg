# Burns's lock, before which a process signs one of two boards; each passage changes the board.
#
# The adversary `registers` reaches all its cases on it: everybody writes the board, so a newcomer
# must be hidden, and its coverer comes back to the other board.
algorithm sign-in

import burns as Inner

shared Side: 0..1 = 0
shared Board[0..1]: 0..N-1 = 0

entry {
  Board[Side] := p
  Inner.entry()
}

exit {
  Side := 1 - Side
  Inner.exit()
}

about {
  source = "An example, after Burns (1981)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: N"
  check = "-n 3; -n 2"
}
