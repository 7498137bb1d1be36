# Dijkstra's lock, the first for N processes. It can starve.
algorithm dijkstra

shared Idle[0..N-1]: bool = true
shared Outside[0..N-1]: bool = true
shared K: 0..N-1 = 0

entry {
  Idle[p] := false
again:
  fence
  if K != p {
    Outside[p] := true
    fence
    if Idle[K] { K := p }
    goto again
  }
  Outside[p] := false
  fence
  for q in 0..N-1 {
    if q != p and not Outside[q] { goto again }
  }
}

exit {
  Outside[p] := true
  Idle[p] := true
  fence
}

about {
  source = "Dijkstra (1965)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing,regular"
  cost = "solo steps: N; dsm: unbounded"
  check = "-n 4; -n 3; -n 2"
}
