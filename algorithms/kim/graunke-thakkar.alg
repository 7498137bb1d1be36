# Graunke and Thakkar's queue lock: each waits for its predecessor's slot to flip.
algorithm graunke-thakkar

shared Slots[0..N-1]: bool = true
shared Tail: (0..N-1, bool) = (0, false)

entry {
  var (pred, locked) = swap(Tail, (p, Slots[p]))
  doorway
  await Slots[pred] != locked
}

exit {
  Slots[p] := not Slots[p]
  fence
}

about {
  source = "Kim, section 2.2.1"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing,regular,safe-overlap"
  cost = "cc-wb: 1; dsm: unbounded"
  check = "-n 5; -n 4; -n 3"
}
