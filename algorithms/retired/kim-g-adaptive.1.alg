# kim-a-ls with a low renaming tree and a generic overflow tree: O(min(k, log N / log r)) RMRs.
algorithm kim-g-adaptive

param PHI: increment | store = increment
param RANK: 4.. = 8

import kim-g-tree(PHI = PHI, RANK = RANK) as Overflow
import kim-a-ls(L = ceil_log(RANK, N), Overflow = Overflow) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Kim, Theorem 8.2"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: min(k, log N); cc-wb: min(k, log N)"
  check = "-n 2 --passages 1"
}
