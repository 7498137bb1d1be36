# T. Anderson's array lock: each waits at the slot that fetch-and-increment gave it.
algorithm anderson-array

type Slot = has_lock | must_wait

shared Slots[i in 0..N-1]: Slot = if i == 0 then has_lock else must_wait
shared Next_slot: 0..2*N-1 = 0

private my_place = 0

entry {
  2: my_place := fetch_add(Next_slot, 1)
     doorway
  3: if my_place == N - 1 {
  4:   fetch_add(Next_slot, -N)
     }
  5: my_place := my_place % N
  6: await Slots[my_place] == has_lock
  7: Slots[my_place] := must_wait
}

exit {
  9: Slots[(my_place + 1) % N] := has_lock
     fence
}

about {
  source = "Kim, Figure 2.1"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing"
  cost = "cc-wb: 1; dsm: unbounded"
  check = "-n 6; -n 4; -n 3"
}
