# Kim's generic lock with local spinning: O(1) RMRs with or without caches.
algorithm kim-g-dsm

param PHI: increment | store = increment

import primitive(PHI = PHI, RANK = 2 * N) as Primitive
import ya-2 as Two
const BOTTOM = Primitive.BOTTOM

shared CurrentQueue: 0..1 = 0
shared Tail[0..1]: Primitive.Vartype = BOTTOM
shared Position[0..1]: 0..2*N = 0  # The figure says 2N - 1.
shared Signal[0..1][Primitive.Vartype]: bool = false
shared Active[0..N-1]: bool = false
shared QueueIdx[0..N-1]: 0..1 | nil = nil
shared Waiter1[0..N-1]: process | nil = nil
shared Waiter2[0..1][Primitive.Vartype]: process | nil = nil
shared Spin[q in process]: bool = false at q
import ya-2 as Guard1[0..N-1]
import ya-2 as Guard2[0..1][Primitive.Vartype]

private idx = 0
private mine = BOTTOM  # The figure's `self`.
private counter = 0

procedure wake(next) {
  if next != nil { Spin[next] := true }
  fence
}

entry {
  1:  QueueIdx[p] := nil
  2:  Active[p] := true
      fence
  3:  idx := CurrentQueue
  4:  Guard1[p].entry(1)
  5:  QueueIdx[p] := idx
  6:  var q = Waiter1[p]
  7:  Guard1[p].exit(1)
  8:  wake(q)
  9:  var prev = fetch_phi(Tail[idx], Primitive.phi, Primitive.alpha(counter))
      mine := Primitive.phi(prev, Primitive.alpha(counter))
      counter := Primitive.next(counter)
      if prev != BOTTOM {
  10:   Guard2[idx][prev].entry(0)
  11:   var flag = Signal[idx][prev]
  12:   Waiter2[idx][prev] := if flag then nil else self
  13:   Spin[self] := false
  14:   Guard2[idx][prev].exit(0)
  15:   if not flag {
  16:     await Spin[self]
  17:     Waiter2[idx][prev] := nil
        }
  18:   Signal[idx][prev] := false
      }
  19: Two.entry(idx)
}

exit {
  21: var pos = Position[idx]
  22: Position[idx] := pos + 1
  23: Two.exit(idx)
  24: if pos < N and pos != p {
  25:   Guard1[pos].entry(0)
  26:   var flag = not Active[pos] or QueueIdx[pos] == idx
  28:   Waiter1[pos] := if flag then nil else self
  29:   Spin[self] := false
  30:   Guard1[pos].exit(0)
  31:   if not flag {
  32:     await Spin[self]
  33:     Waiter1[pos] := nil
        }
      } else if pos == N {
  34:   var temp = Tail[1 - idx]
  35:   Signal[1 - idx][temp] := false
  36:   Tail[1 - idx] := BOTTOM
  37:   Position[1 - idx] := 0
  38:   CurrentQueue := 1 - idx
      }
  39: Guard2[idx][mine].entry(1)
  40: Signal[idx][mine] := true
  41: var next = Waiter2[idx][mine]
  42: Guard2[idx][mine].exit(1)
  43: wake(next)
  44: Guard1[p].entry(1)
  45: Active[p] := false
  46: next := Waiter1[p]
  47: Guard1[p].exit(1)
  48: wake(next)
}

about {
  source = "Kim, Figure 8.3"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: 1; cc-wb: 1"
  check = "-n 2 --passages 1 --param PHI=store; -n 2 --passages 1"
}
