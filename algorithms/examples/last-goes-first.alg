# Test-and-set with a fast path: all but the last to sign X first meet in pairs, at Peterson's lock.
#
# The adversary `fences` reaches all its cases on it: all write X, each writes its own flag, and the
# root drains the buffer by a comparison.
algorithm last-goes-first

shared X: 0..N-1 = 0
shared Want[0..N]: bool = false
shared Turn[0..N/2]: 0..N-1 = 0
shared Root: bool = false

private partner = p + 1 - 2 * (p % 2)
private slow = false

entry {
  X := p
  fence
  slow := X != p
  if slow {
    Want[p] := true
    Turn[p / 2] := p
    fence
    await not Want[partner] or Turn[p / 2] != p
  }
  await not tas(Root)
}

exit {
  Root := false
  if slow { Want[p] := false }
  fence
}

about {
  source = "An example, after Lamport (1987) and Peterson (1981)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: 1"
  check = "-n 3; -n 2"
}
