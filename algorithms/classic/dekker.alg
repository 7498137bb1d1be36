# Dekker's lock, the first for two processes.
algorithm dekker
sides 2

shared Want[0..1]: bool = false
shared Turn: 0..1 = 0

entry {
  Want[p] := true
  fence
  while Want[1 - p] {
    if Turn != p {
      Want[p] := false
      fence
      await Turn == p
      Want[p] := true
      fence
    }
  }
}

exit {
  Turn := 1 - p
  Want[p] := false
  fence
}

about {
  source = "Dekker, as told by Dijkstra (1965)"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: log N; dsm: unbounded"
  check = "-n 4; -n 3; -n 2"
}
