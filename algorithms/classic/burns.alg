# Burns's lock: one bit a process. It keeps exclusion on safe registers, but can starve.
algorithm burns

shared Want[0..N-1]: bool = false

entry {
start:
  Want[p] := true
  fence
  for q in 0..p-1 {
    if Want[q] {
      Want[p] := false
      fence
      await not Want[q]
      goto start
    }
  }
  for q in p+1..N-1 { await not Want[q] }
}

exit {
  Want[p] := false
  fence
}

about {
  source = "Burns (1981)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing,safe,regular,safe-overlap"
  cost = "solo steps: N; dsm: unbounded"
  check = "-n 6; -n 4; -n 3"
}
