# Pairs meet at Peterson's lock, their winners at a group's test-and-set, and those at the root's.
#
# The adversaries `rmr` and `adaptive` reach all their cases on it: they erase one of each pair, and
# roll forward at the gates that many share.
algorithm three-gates

param G = 8  # A group has this many processes.

shared Want[0..N]: bool = false
shared Turn[0..N/2]: 0..N-1 = 0
shared Group[0..(N-1)/G]: bool = false
shared Root: bool = false

private partner = p + 1 - 2 * (p % 2)

entry {
  Want[p] := true
  Turn[p / 2] := p
  fence
  await not Want[partner] or Turn[p / 2] != p
  await not tas(Group[p / G])
  await not tas(Root)
}

exit {
  Root := false
  Group[p / G] := false
  Want[p] := false
  fence
}

about {
  source = "An example, after Peterson (1981)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: 1"
  check = "-n 3 --param G=2; -n 3"
}
