# Afek, Stupp and Touitou's bakery, which looks only at the processes in an active set.
#
# Their set adapts to point contention. Ours (parts/active-set) is a grid of splitters, and adapts
# to total contention.
algorithm adaptive-bakery

import active-set as Active

shared Number[0..N-1]: 0.. = 0
shared Choosing[0..N-1]: bool = false

entry {
  2:  Active.join()
  3:  Choosing[p] := true
      fence
  4:  var S = Active.get_set()
      var mine = 1
  5:  for q in S { mine := max(mine, 1 + Number[q]) }
      Number[p] := mine
  6:  Choosing[p] := false
      fence
      doorway
  7:  S := Active.get_set()
  8:  for q in S - {p} {
  9:    await not Choosing[q]
        loop {
  10:     var theirs = Number[q]
          if theirs == 0 or mine < theirs or (mine == theirs and p < q) { break }
        }
      }
}

exit {
  12: Number[p] := 0
  13: Active.leave()
      fence
}

about {
  source = "Kim, Figure 2.7"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: 1; distinct: k^2"
  check = "-n 2 --passages 3; -n 2 --passages 1"
}
