# Kim's generic lock for caches: O(1) RMRs from any fetch-and-φ of rank 2N.
algorithm kim-g-cc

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

private idx = 0
private mine = BOTTOM  # The figure's `self`.
private counter = 0

entry {
  1:  QueueIdx[p] := nil
  2:  Active[p] := true
      fence
  3:  idx := CurrentQueue
  4:  QueueIdx[p] := idx
  5:  var prev = fetch_phi(Tail[idx], Primitive.phi, Primitive.alpha(counter))
      mine := Primitive.phi(prev, Primitive.alpha(counter))
      counter := Primitive.next(counter)
      if prev != BOTTOM {
  6:    await Signal[idx][prev]
  7:    Signal[idx][prev] := false
      }
  8:  Two.entry(idx)
}

exit {
  10: var pos = Position[idx]
  11: Position[idx] := pos + 1
  12: Two.exit(idx)
  13: if pos < N and pos != p {
  14:   await not Active[pos] or QueueIdx[pos] == idx
      } else if pos == N {
  16:   var tail = Tail[1 - idx]
  17:   Signal[1 - idx][tail] := false
  18:   Tail[1 - idx] := BOTTOM
  19:   Position[1 - idx] := 0
  20:   CurrentQueue := 1 - idx
      }
  21: Signal[idx][mine] := true
  22: Active[p] := false
      fence
}

about {
  source = "Kim, Figure 8.1"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "cc-wb: 1 [Lemma 8.1]; dsm: unbounded"
  check = "-n 5 --passages 1; -n 2; -n 2 --param PHI=store; -n 3 --passages 1; -n 2 --passages 3"
}
