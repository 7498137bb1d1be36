# kim-a-ls with a low renaming tree and a generic overflow tree: O(min(k, log N / log r)) RMRs.
algorithm kim-g-adaptive

param PHI: increment | store = increment
param RANK: 4.. = 8

import primitive(PHI = PHI, RANK = RANK / 2 * 2) as Primitive
import kim-g-tree(RANK = RANK, Primitive = Primitive) as Overflow
import kim-a-ls(L = ceil_log(RANK, N), Overflow = Overflow) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Kim, Theorem 8.2"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: min(k, max(1, log_RANK N)) [Theorem 8.2];"
         "cc-wb: min(k, max(1, log_RANK N))"
  contention = "point"
  check = "-n 2 --passages 1"
}
