# Lamport's fast lock: seven accesses without contention.
algorithm lamport-fast

shared B[0..N-1]: bool = false
shared X: 0..N-1 = 0
shared Y: 0..N-1 | nil = nil

entry {
start:
  2:  B[p] := true
  3:  X := p
      fence
  4:  if Y != nil {
  5:    B[p] := false
        fence
  6:    await Y == nil
  7:    goto start
      }
  8:  Y := p
      fence
  9:  if X != p {
  10:   B[p] := false
        fence
  12:   for j in 0..N-1 { await not B[j] }
  13:   if Y != p {
  14:     await Y == nil
  15:     goto start
        }
      }
}

exit {
  17: Y := nil
  18: B[p] := false
      fence
}

about {
  source = "Kim, Figure 2.4(a)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: 1"
  check = "-n 3; -n 2"
}
