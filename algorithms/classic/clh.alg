# Craig, Landin and Hagersten's queue lock: each takes over its predecessor's node.
algorithm clh

shared Locked[0..N]: bool = false
shared Tail: 0..N = N

private mine = p
private pred = 0

entry {
  Locked[mine] := true
  pred := swap(Tail, mine)
  doorway
  await not Locked[pred]
}

exit {
  Locked[mine] := false
  fence
  mine := pred
}

about {
  source = "Craig (1993); Landin and Hagersten (1994)"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing"
  cost = "cc-wb: 1; dsm: unbounded"
  check = "-n 4; -n 3"
}
