# Burns's lock behind a needless lobby, made so that Kim's covering proof must chain-erase.
algorithm two-doors

about {
  source = "ours, around Burns (1981)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing,safe,regular,safe-overlap"
  cost = "solo steps: N; dsm: unbounded"
  check = "-n 4; -n 3; -n 2"
}

const C = max(1, ceil_log2(N))  # The proof's c.
const FEW = min(N, 4 * C * C)   # The least crowd for which it selects covering writers.

shared Here[0..N-1]: bool = false
shared Door[0..1]: 0..N-1 = 0

import burns as Inner

# The last few processes use a door of their own, and most of them are stalled there. Everybody then
# looks at some of those, who must be erased, until too few are left to cover that door.
entry {
  Here[p] := true
  Door[if p < N - FEW then 0 else 1] := p
  fence
  for i in 0..C/2 { var seen = Here[N - 1 - (i * (N / (C * C)) + p) % FEW] }
  Inner.entry()
}

exit {
  Inner.exit()
  Here[p] := false
  fence
}
