# T. Anderson's array lock with local spinning: O(1) RMRs with or without caches.
algorithm anderson-array-dsm

# `guard` is lines a to m of Kim's section 8.2.2, with which this lock can hang from N = 3 on.
# `primitive` is our code for his remark that fetch-and-increment can replace the guard.
param HANDSHAKE: primitive | guard = primitive

type Slot = has_lock | must_wait

shared Next_slot: 0..2*N-1 = 0
shared Waiter[0..N-1]: process | nil = nil
shared Spin[q in process]: bool = false at q
shared Arrived[i in 0..N-1]: 0..2 = if i == 0 then 1 else 0  # Only `primitive` uses it.
shared Slots[i in 0..N-1]: Slot = if i == 0 then has_lock else must_wait  # Only `guard` does.
import ya-2 as Guard[0..N-1]

private my_place = 0

# The waiter and its predecessor both count themselves, so the second knows of the first.
procedure wait_by_primitive(place) {
  Waiter[place] := self
  Spin[self] := false
  if fetch_add(Arrived[place], 1) == 0 { await Spin[self] }
  Arrived[place] := 0
}

procedure signal_by_primitive(place) {
  if fetch_add(Arrived[place], 1) == 1 { Spin[Waiter[place]] := true }
}

procedure wait_by_guard(place) {
  Guard[place].entry(0)                        # a
  var flag = Slots[place] == has_lock          # b
  Waiter[place] := if flag then nil else self  # c
  Spin[self] := false                          # d
  Guard[place].exit(0)                         # e
  if not flag {                                # f
    await Spin[self]                           # g
    Waiter[place] := nil                       # h
  }
  Slots[place] := must_wait
}

procedure signal_by_guard(place) {
  Guard[place].entry(1)                        # i
  Slots[place] := has_lock                     # j
  var next = Waiter[place]                     # k
  Guard[place].exit(1)                         # l
  if next != nil { Spin[next] := true }        # m
}

entry {
  2: my_place := fetch_add(Next_slot, 1)
     doorway
  3: if my_place == N - 1 {
  4:   fetch_add(Next_slot, -N)
     }
  5: my_place := my_place % N
  6: if HANDSHAKE == guard { wait_by_guard(my_place) } else { wait_by_primitive(my_place) }
}

exit {
     var place = (my_place + 1) % N
  9: if HANDSHAKE == guard { signal_by_guard(place) } else { signal_by_primitive(place) }
     fence
}

about {
  source = "Kim, Figure 2.1 and the remark after Lemma 8.2"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing,pso"
  cost = "dsm: 1; cc-wb: 1"
  check = "-n 3; -n 2"
}
