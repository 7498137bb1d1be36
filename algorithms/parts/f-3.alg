# Two f-2 nodes for the ids 0, 1 and 2, as in `import f-3(N = 3, Spin = Spin) as Three`.
algorithm f-3

import spin-cells as Spin
import f-2(Spin = Spin) as Low
import f-2(Spin = Spin) as High

entry {
  if p < 2 { Low.entry(p) }
  High.entry(p / 2)
}

exit {
  High.exit(p / 2)
  if p < 2 { Low.exit(p) }
}
