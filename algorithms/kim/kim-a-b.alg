# Kim's adaptive lock with round numbers modulo N: quadratic space.
algorithm kim-a-b

param L = ceil_log2(N)
const T = 2^(L + 1) - 1

type Dtype = left | right | stop
type Ytype = (free: bool, rnd: 0..N-1)

shared X[1..T]: 0..N-1 = 0
shared Y[1..T]: Ytype = (true, 0)
shared Reset[1..T]: Ytype = (true, 0)
shared Round[1..T][0..N-1]: bool = false
shared Obstacle[0..N-1]: 0..T = 0
shared Acquired[1..T]: bool = false

function AcquireNode(n) {
  15: X[n] := p
      fence
  16: var y = Y[n]
      if not y.free { return right }
  17: Y[n] := (false, 0)
  18: Obstacle[p] := n
      fence
  19: if X[n] != p or Acquired[n] { return left }
  21: Round[n][y.rnd] := true
      fence
  22: if Reset[n] != y {
  23:   Round[n][y.rnd] := false
        return left
      }
  24: Acquired[n] := true
      return stop
}

procedure ReleaseNode(n, dir) {
  25: Obstacle[p] := 0
  26: if dir == right { return }
  27: Y[n] := (false, 0)
  28: X[n] := p
      fence
  29: var y = Reset[n]
  30: Reset[n] := (false, y.rnd)
      fence
  31: if (dir == stop or not Round[n][y.rnd]) and Obstacle[y.rnd] != n {
  33:   Reset[n] := (true, (y.rnd + 1) % N)
  34:   Y[n] := (true, (y.rnd + 1) % N)
      }
  35: if dir == stop { Round[n][y.rnd] := false }
      fence
}

procedure ClearNode(n) {
  36: Acquired[n] := false
      fence
}

import kim-f as Overflow
import renaming-tree(L = L, Overflow = Overflow, AcquireNode = AcquireNode,
                     ReleaseNode = ReleaseNode, ClearNode = ClearNode) as Tree

entry { Tree.entry() }
exit { Tree.exit() }

about {
  source = "Kim, Figure 4.6"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: min(k, log N); cc-wb: min(k, log N);"
         "step-time: min(k, log N); response: min(k, log N);"
         "space: N^2 [Table 4.1]"
  contention = "point"
  check = "-n 2 --passages 2; -n 2 --passages 1"
}
