# Kim's tree with promotion: O(log N / log log N) RMRs from nodes that hold a winner and a waiter.
algorithm kim-t0

param PHI: increment | store = increment  # For the barrier.
param ROOT_CASE = true                    # False is the preliminary version, without line 16.

import wide-tree as Tree
import serial-queue as WaitingQueue
import barrier(PHI = PHI) as Barrier
import ya-2 as Two
const MAX_LEVEL = Tree.MAX_LEVEL

type NodeType = (winner: 0..N-1 | nil, waiter: 0..N-1 | nil)
const OPEN = (nil, nil)

shared Lock[1..Tree.MAX_NODE]: NodeType = OPEN
shared Spin[q in 0..N-1]: bool = false at q
shared Promoted: 0..N-1 | nil = nil

private break_level = 0

# Figure 8.4. The old value tells the result.
function AcquireNode(t, q) {
  return if t == OPEN then (q, nil) else if t.waiter == nil then (t.winner, q) else t
}
function ReleaseNode(t, q) {
  assert t.winner == q
  return if t.waiter == nil then OPEN else t
}

entry {
  1:  Spin[p] := false
  2:  fetch_phi(Lock[Tree.node(MAX_LEVEL)], AcquireNode, p)
      break_level := 0
      for lev in MAX_LEVEL - 1 downto 1 {
  3:    if fetch_phi(Lock[Tree.node(lev)], AcquireNode, p) != OPEN {
          break_level := lev
          break
        }
      }
  4:  if break_level > 0 { await Spin[p] }
  5:  Two.entry(min(break_level, 1))
}

exit {
  7:  Barrier.wait()
  8:  Two.exit(min(break_level, 1))
      for lev in break_level + 1 .. MAX_LEVEL - 1 {
        var n = Tree.node(lev)
  9:    if Lock[n].winner == p {
  10:     if fetch_phi(Lock[n], ReleaseNode, p).waiter != nil {
  11:       WaitingQueue.enqueue(Lock[n].waiter)
  12:       Lock[n] := OPEN
            fence
          }
        }
      }
  13: var n = Tree.node(max(break_level, 1))
  14: if Lock[n].waiter == p {
  15:   var proc = Lock[n].winner
        if n == 1 and ROOT_CASE {
  16:     Lock[n] := (proc, nil)
        } else {
  17:     Lock[n] := OPEN
  18:     WaitingQueue.enqueue(proc)
        }
        fence
      }
      for child in Tree.first_child(n) .. Tree.last_child(n) {
  19:   var proc = Lock[child].winner
  20:   if proc != nil { WaitingQueue.enqueue(proc) }
      }
  21: fetch_phi(Lock[Tree.node(MAX_LEVEL)], ReleaseNode, p)
  22: WaitingQueue.remove(p)
  23: var proc = Promoted
      if proc == p or proc == nil {
  24:   proc := WaitingQueue.dequeue()
  25:   Promoted := proc
  26:   if proc != nil { Spin[proc] := true }
      }
  27: Barrier.signal()
}

about {
  source = "Kim, Figure 8.5"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: log N / log log N [section 8.3.1]; cc-wb: log N / log log N"
  check = "-n 2; -n 3 --passages 1; -n 2 --passages 2"
}
