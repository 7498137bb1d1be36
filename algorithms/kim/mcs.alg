# Mellor-Crummey and Scott's list lock: O(1) RMRs with or without caches.
algorithm mcs

# The two fields of a node are written apart, so they are two cells.
shared Next[q in 0..N-1]: 0..N-1 | nil = nil at q
shared Locked[q in 0..N-1]: bool = false at q
shared Tail: 0..N-1 | nil = nil

entry {
  2:  Next[p] := nil
  3:  var pred = swap(Tail, p)
      doorway
  4:  if pred != nil {
  5:    Locked[p] := true
  6:    Next[pred] := p
        fence
  7:    await not Locked[p]
      }
}

exit {
  9:  if Next[p] == nil {
  10:   if cas(Tail, p, nil) != p {
  11:     await Next[p] != nil
  12:     Locked[Next[p]] := false
        }
      } else {
  13:   Locked[Next[p]] := false
      }
      fence
}

about {
  source = "Kim, Figure 2.2"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing"
  cost = "dsm: 1; cc-wb: 1"
  check = "-n 5 --passages 1; -n 4; -n 3"
}
