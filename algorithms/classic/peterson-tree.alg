# A tournament of Peterson's two-process locks.
algorithm peterson-tree

const L = max(1, ceil_log2(N))

import peterson as Node[1..2^L-1]

entry {
  for h in 1..L { Node[(2^L + p) / 2^h].entry(p / 2^(h-1) % 2) }
}

exit {
  for h in L downto 1 { Node[(2^L + p) / 2^h].exit(p / 2^(h-1) % 2) }
}

about {
  source = "Peterson (1981), in a tournament"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: log N; dsm: unbounded"
  check = "-n 5; -n 4; -n 3"
}
