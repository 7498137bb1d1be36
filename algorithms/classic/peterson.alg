# Peterson's lock for two processes.
algorithm peterson
sides 2

shared Flag[0..1]: bool = false
shared Victim: 0..1 = 0

entry {
  Flag[p] := true
  Victim := p
  fence
  await not Flag[1 - p] or Victim != p
}

exit {
  Flag[p] := false
  fence
}

about {
  source = "Peterson (1981)"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: log N; dsm: unbounded"
  check = "-n 5; -n 3; -n 2"
}
