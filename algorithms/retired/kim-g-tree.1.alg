# A tree of generic locks: O(log N / log r) RMRs from a fetch-and-φ of rank r.
algorithm kim-g-tree

param PHI: increment | store = increment
param RANK: 4.. = 8  # For rank 2 or 3, yang-anderson does as well without the primitive.

const D = RANK / 2
const H = max(1, ceil_log(D, N))

import kim-g-dsm(N = D, PHI = PHI) as Node[1..H][0..(N-1)/D]

entry {
  for h in 1..H { Node[h][p / D^h].entry(p / D^(h-1) % D) }
}

exit {
  for h in H downto 1 { Node[h][p / D^h].exit(p / D^(h-1) % D) }
}

about {
  source = "Kim, Theorem 8.1"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: log N; cc-wb: log N"
  check = "-n 2 --passages 1"
}
