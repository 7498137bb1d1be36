# Graunke and Thakkar's queue lock with local spinning: O(1) RMRs with or without caches.
algorithm graunke-thakkar-dsm

# `guard` is lines a to m of Kim's section 8.2.2.
# `primitive` is our code for his remark that fetch-and-store can replace the guard.
param HANDSHAKE: primitive | guard = primitive

type Mark = released
const FIRST = if HANDSHAKE == primitive then released else nil  # The first to come need not wait.

shared Slots[0..N-1]: 0..1 = 1
shared Tail: (0..N-1, 0..1) = (0, 0)
# Two processes can wait at one slot, for different values, so each value has its own waiter.
shared Waiter[q in 0..N-1][v in 0..1]: process | nil | Mark = if q + v == 0 then FIRST else nil
shared Spin[q in process]: bool = false at q
import ya-2 as Guard[0..N-1][0..1]

# The waiter and its predecessor both swap, and the second finds what the first has left.
procedure wait_by_primitive(pred, locked) {
  Spin[self] := false
  if swap(Waiter[pred][locked], self) == nil { await Spin[self] }
  Waiter[pred][locked] := nil
}

procedure signal_by_primitive(locked) {
  Slots[p] := 1 - locked
  var next = swap(Waiter[p][locked], released)
  if next != nil { Spin[next] := true }
}

procedure wait_by_guard(pred, locked) {
  Guard[pred][locked].entry(0)                        # a
  var flag = Slots[pred] != locked                    # b
  Waiter[pred][locked] := if flag then nil else self  # c
  Spin[self] := false                                 # d
  Guard[pred][locked].exit(0)                         # e
  if not flag {                                       # f
    await Spin[self]                                  # g
    Waiter[pred][locked] := nil                       # h
  }
}

procedure signal_by_guard(locked) {
  Guard[p][locked].entry(1)                           # i
  Slots[p] := 1 - locked                              # j
  var next = Waiter[p][locked]                        # k
  Guard[p][locked].exit(1)                            # l
  if next != nil { Spin[next] := true }               # m
}

entry {
  var (pred, locked) = swap(Tail, (p, Slots[p]))
  doorway
  if HANDSHAKE == guard { wait_by_guard(pred, locked) } else { wait_by_primitive(pred, locked) }
}

exit {
  var locked = Slots[p]
  if HANDSHAKE == guard { signal_by_guard(locked) } else { signal_by_primitive(locked) }
  fence
}

about {
  source = "Kim, section 2.2.1 and the remark after Lemma 8.2"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing,pso"
  cost = "dsm: 1; cc-wb: 1"
  check = "-n 3; -n 2 --passages 2 --param HANDSHAKE=guard; -n 2"
}
