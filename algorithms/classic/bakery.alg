# Lamport's bakery: first come, first served, with unbounded numbers.
algorithm bakery

shared Choosing[q in 0..N-1]: bool = false at q
shared Number[q in 0..N-1]: int = 0 at q

entry {
  Choosing[p] := true
  fence
  var mine = 0
  for q in 0..N-1 { mine := max(mine, Number[q]) }
  mine := mine + 1
  Number[p] := mine
  Choosing[p] := false
  fence
  doorway
  for q in 0..N-1 {
    if q == p { continue }
    await not Choosing[q]
    loop {
      var theirs = Number[q]
      if theirs == 0 or theirs > mine or (theirs == mine and q > p) { break }
    }
  }
}

exit {
  Number[p] := 0
  fence
}

about {
  source = "Lamport (1974)"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing,safe,regular"
  cost = "solo steps: N; dsm: unbounded"
  check = "-n 4 --passages 1; -n 3 --passages 1; -n 2 --passages 2 --max-values 12"
}
