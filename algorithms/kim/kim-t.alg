# Kim's generic tree: O(log N / log log N) RMRs from a self-resettable fetch-and-φ of rank 3.
#
# Lines 14, 19 and 26 spin on remote cells, so as listed it is a local-spin lock only with caches.
# With PHI = cas2 its only primitive is 2VCAS, so the lower bound of `rmr` applies to it, and is tight.
algorithm kim-t

param PHI: increment | store | cas2 = increment

import primitive(PHI = PHI, RANK = 3) as Primitive
import wide-tree as Tree
import serial-queue as WaitingQueue
import barrier(PHI = PHI) as Barrier
import ya-tree(N = 3) as Three
const MAX_LEVEL = Tree.MAX_LEVEL
const BOTTOM = Primitive.BOTTOM

type Result = PRIMARY_WINNER | PRIMARY_WAITER | SECONDARY_WINNER | SECONDARY_WAITER

shared Lock[1..Tree.MAX_NODE][0..1]: Primitive.Vartype = BOTTOM
shared WaiterLock[1..Tree.MAX_NODE]: Primitive.Vartype = BOTTOM
shared Winner[1..Tree.MAX_NODE][0..1]: 0..N-1 | nil = nil
shared Waiter[1..Tree.MAX_NODE]: 0..N-1 | nil = nil
shared Spin[q in 0..N-1]: bool = false at q
shared Promoted: 0..N-1 | nil = nil

private break_level = 0
private side = 0
private lock[1..MAX_LEVEL] = BOTTOM
private counter[1..MAX_LEVEL][0..2] = 0  # For each of a node's three lock variables.

function next_input(lev, which) {
  counter[lev][which] := Primitive.next(counter[lev][which])
  return Primitive.alpha(counter[lev][which])
}

function AcquireNode(lev) {
      var n = Tree.node(lev)
      var input = next_input(lev, 0)
  39: var prev = if PHI == cas2 then cas2(Lock[n][0], 0, 1, 1, 2) else fetch_phi(Lock[n][0], Primitive.phi, input)
      if prev == BOTTOM {
        lock[lev] := Primitive.phi(prev, input)
  40:   Winner[n][0] := p
        return PRIMARY_WINNER
      }
  41: prev := if PHI == cas2 then cas2(WaiterLock[n], 0, 1, 1, 2) else fetch_phi(WaiterLock[n], Primitive.phi, next_input(lev, 2))
      if prev == BOTTOM {
  42:   Waiter[n] := p
        return PRIMARY_WAITER
      }
  43: prev := if PHI == cas2 then cas2(Lock[n][1], 0, 1, 1, 2) else fetch_phi(Lock[n][1], Primitive.phi, next_input(lev, 1))
      if prev == BOTTOM {
  44:   Winner[n][1] := p
        return SECONDARY_WINNER
      }
      return SECONDARY_WAITER
}

# Lines 14 and 15, and again 19 and 20.
procedure enqueue_waiter(n) {
      var proc = nil
  14: repeat { proc := Waiter[n] } until proc != nil
  15: WaitingQueue.enqueue(proc)
}

entry {
  1:  Spin[p] := false
  2:  Winner[Tree.node(MAX_LEVEL)][0] := p
      break_level := 0
      side := 0
      for lev in MAX_LEVEL - 1 downto 1 {
  3:    var result = AcquireNode(lev)
        side := if result == PRIMARY_WINNER then 0 else if result == SECONDARY_WINNER then 1 else 2
        if side == 2 {
          break_level := lev
          break
        }
      }
      fence
  4:  if side == 2 { await Spin[p] }
  5:  Three.entry(side)
}

exit {
  7:  Barrier.wait()
  8:  Three.exit(side)
      for lev in break_level + 1 .. MAX_LEVEL - 1 {
  9:    var n = Tree.node(lev)
  10:   if Winner[n][0] == p {
  11:     Winner[n][0] := nil
  12:     var prev = if PHI == cas2 then cas2(Lock[n][0], 1, 2, 0, 1) else fetch_phi(Lock[n][0], Primitive.phi, Primitive.beta())
  13:     if n > 1 and prev != lock[lev] { enqueue_waiter(n) }
  16:     if Primitive.phi(prev, Primitive.beta()) != BOTTOM { Lock[n][0] := BOTTOM }
        } else if Winner[n][1] == p {
  17:     Winner[n][1] := nil
  18:     Lock[n][1] := BOTTOM
          fence
  19:     if WaiterLock[n] != BOTTOM { enqueue_waiter(n) }
        }
        lock[lev] := BOTTOM
        fence
      }
  21: var n = Tree.node(max(break_level, 1))
  22: if Waiter[n] == p {
  23:   Waiter[n] := nil
  24:   WaiterLock[n] := BOTTOM
        fence
  25:   if n > 1 and Lock[n][0] != BOTTOM {
          var proc = nil
  26:     repeat { proc := Winner[n][0] } until proc != nil
  27:     Winner[n][0] := nil
  28:     Lock[n][0] := BOTTOM
          fence
  29:     WaitingQueue.enqueue(proc)
        }
      }
      for child in Tree.first_child(n) .. Tree.last_child(n) {
        for i in 0..1 {
  30:     var proc = Winner[child][i]
  31:     if proc != nil { WaitingQueue.enqueue(proc) }
        }
      }
  32: Winner[Tree.node(MAX_LEVEL)][0] := nil
  33: WaitingQueue.remove(p)
  34: var proc = Promoted
      if proc == p or proc == nil {
  35:   proc := WaitingQueue.dequeue()
  36:   Promoted := proc
  37:   if proc != nil { Spin[proc] := true }
      }
  38: Barrier.signal()
}

about {
  source = "Kim, Figures 8.8 and 8.9"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "cc-wb: log N / log log N [section 8.3]; dsm: unbounded"
  check = "-n 2; -n 2 --passages 2 --param PHI=store; -n 2 --param PHI=cas2; -n 3 --passages 1; -n 2 --passages 1"
}
