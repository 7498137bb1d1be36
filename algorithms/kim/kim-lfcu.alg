# Test-and-set with promotion: O(1) RMRs where caches are updated and a failed comparison is local.
algorithm kim-lfcu

shared Check: 0..N-1 = 0
shared Lock: bool = false
shared Promoted[0..N-1]: bool = false
shared Trying[0..N-1]: bool = false

entry {
  1:  Trying[p] := true
  2:  await not tas(Lock) or Promoted[p]
  3:  Promoted[p] := false
  4:  Trying[p] := false
      fence
}

exit {
  6:  var s = Check
  7:  Check := (s + 1) % N
      fence
  8:  if Trying[s] {
  9:    Promoted[s] := true
      } else {
  10:   Lock := false
      }
      fence
}

about {
  source = "Kim, Figure 5.10"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing,pso"
  cost = "cc-update: 1; cc-wb: unbounded"
  check = "-n 6; -n 4; -n 3"
}
