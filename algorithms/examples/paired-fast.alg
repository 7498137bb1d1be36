# Pairs meet at Peterson's lock, and their winners at Lamport's fast lock.
#
# The adversary `covering` reaches all its cases on it: it erases one of each pair, and then covers
# the cells that all winners write. On safe registers two processes enter.
algorithm paired-fast

import lamport-fast as Final

shared Want[0..N]: bool = false
shared Turn[0..N/2]: 0..N-1 = 0

private partner = p + 1 - 2 * (p % 2)

entry {
  Want[p] := true
  Turn[p / 2] := p
  fence
  await not Want[partner] or Turn[p / 2] != p
  Final.entry()
}

exit {
  Final.exit()
  Want[p] := false
  fence
}

about {
  source = "An example, after Lamport (1987) and Peterson (1981)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: 1"
  check = "-n 3; -n 2"
}
