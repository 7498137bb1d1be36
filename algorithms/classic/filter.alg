# Peterson's filter lock: N - 1 levels, each of which holds one process back.
algorithm filter

shared Level[0..N-1]: 0..N-1 = 0
shared Victim[1..N-1]: 0..N-1 = 0

entry {
  for level in 1..N-1 {
    Level[p] := level
    Victim[level] := p
    fence
    for q in 0..N-1 {
      if q != p { await Level[q] < level or Victim[level] != p }
    }
  }
}

exit {
  Level[p] := 0
  fence
}

about {
  source = "Peterson (1981)"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: N^2; dsm: unbounded"
  check = "-n 4; -n 3; -n 3 --passages 1"
}
