# Kim's adaptive lock, O(min(k, log N)) RMRs, with unbounded round numbers.
algorithm kim-a-u

param L = ceil_log2(N)
const T = 2^(L + 1) - 1

type Dtype = left | right | stop
type Ytype = (free: bool, rnd: 0..)

shared X[1..T]: 0..N-1 = 0
shared Y[1..T]: Ytype = (true, 0)
shared Reset[1..T]: Ytype = (true, 0)
shared Round[1..T][0..]: bool = false
shared Acquired[1..T]: bool = false

function AcquireNode(n) {
  15: X[n] := p
      fence
  16: var y = Y[n]
      if not y.free { return right }
  17: Y[n] := (false, 0)
      fence
  18: if X[n] != p or Acquired[n] { return left }
  20: Round[n][y.rnd] := true
      fence
  21: if Reset[n] != y {
  22:   Round[n][y.rnd] := false
        return left
      }
  23: Acquired[n] := true
      return stop
}

procedure ReleaseNode(n, dir) {
  24: if dir == right { return }
  25: var y = Reset[n]
  26: Reset[n] := (false, y.rnd)
      fence
  27: if dir == stop or not Round[n][y.rnd] {
  28:   Reset[n] := (true, y.rnd + 1)
  29:   Y[n] := (true, y.rnd + 1)
      }
      fence
}

procedure ClearNode(n) {
  30: Acquired[n] := false
      fence
}

import kim-f as Overflow
import renaming-tree(L = L, Overflow = Overflow, AcquireNode = AcquireNode,
                     ReleaseNode = ReleaseNode, ClearNode = ClearNode) as Tree

entry { Tree.entry() }
exit { Tree.exit() }

about {
  source = "Kim, Figures 4.4 and 4.5"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: min(k, log N); cc-wb: min(k, log N);"
         "step-time: min(k, log N); response: min(k, log N);"
         "space: unbounded [Table 4.1]"
  contention = "point"
  check = "-n 2 --passages 2; -n 2 --passages 1"
}
