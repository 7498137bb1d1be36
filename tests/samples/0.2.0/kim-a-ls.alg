# Kim's adaptive lock in linear space: round numbers come from one pool.
algorithm kim-a-ls

param L = ceil_log2(N)
const T = 2^(L + 1) - 1

type Dtype = left | right | stop
const S = T + 2 * N
type Ytype = (free: bool, rnd: 0..S)

shared X[1..T]: 0..N-1 = 0
shared Y[i in 1..T]: Ytype = (true, i)
shared Reset[i in 1..T]: Ytype = (true, i)
shared Round[1..S]: bool = false
shared Inuse[0..N-1]: 0..S = 0
shared Check: 0..N-1 = 0
shared Acquired[1..T]: bool = false
import serial-queue(SIZE = S + 1, FIRST = T + 1) as Free

function AcquireNode(n) {
  15: X[n] := p
      fence
  16: var y = Y[n]
      if not y.free { return right }
  17: Y[n] := (false, 0)
  18: Inuse[p] := y.rnd
      fence
  19: if X[n] != p or Acquired[n] { return left }
  21: Round[y.rnd] := true
      fence
  22: if Reset[n] != y {
  23:   Round[y.rnd] := false
        return left
      }
  24: Acquired[n] := true
      return stop
}

procedure ReleaseNode(n, dir) {
  25: if dir == right { return }
  26: Y[n] := (false, 0)
  27: X[n] := p
      fence
  28: var y = Reset[n]
  29: Reset[n] := (false, y.rnd)
      fence
  30: if dir == stop or not Round[y.rnd] {
  31:   var ptr = Check
  32:   var usedrnd = Inuse[ptr]
  33:   if usedrnd != 0 { Free.move_to_tail(usedrnd) }
  34:   Check := (ptr + 1) % N
  35:   Free.enqueue(y.rnd)
  36:   var nextrnd = Free.dequeue()
  37:   Reset[n] := (true, nextrnd)
  38:   Y[n] := (true, nextrnd)
      }
      if dir == stop {
  39:   Round[y.rnd] := false
  40:   Inuse[p] := 0
      }
      fence
}

procedure ClearNode(n) {
  41: Acquired[n] := false
      fence
}

import kim-f as Overflow
import renaming-tree(L = L, Overflow = Overflow, AcquireNode = AcquireNode,
                     ReleaseNode = ReleaseNode, ClearNode = ClearNode) as Tree

entry { Tree.entry() }
exit { Tree.exit() }

about {
  source = "Kim, Figure 4.7"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: min(k, log N); cc-wb: min(k, log N)"
  check = "-n 2 --passages 1"
}
