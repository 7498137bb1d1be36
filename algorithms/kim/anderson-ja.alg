# J. Anderson's lock: a two-process lock against each other process, safe on nonatomic bits.
algorithm anderson-ja

# X[u][v] is written by u and read by v.
shared P[0..N-1][v in 0..N-1]: bool = true at v
shared Q[0..N-1][v in 0..N-1]: bool = true at v
shared T[0..N-1][v in 0..N-1]: bool = true at v

# The lower id plays u.
procedure ENTRY(i) {
  2:  P[p][i] := false
  3:  Q[p][i] := false
      fence
  4:  var x = T[i][p] == (p < i)
  5:  T[p][i] := x
  7:  if x == (p < i) { P[p][i] := true } else { Q[p][i] := true }
      fence
  8:  if x { await P[i][p] } else { await Q[i][p] }
}

procedure EXIT(i) {
  12: P[p][i] := true
  13: Q[p][i] := true
}

entry {
  for i in 0..N-1 {
    if i != p { ENTRY(i) }
  }
}

exit {
  for i in 0..N-1 {
    if i != p { EXIT(i) }
  }
  fence
}

about {
  source = "Kim, Figure 2.8"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing,safe,regular,safe-overlap"
  cost = "dsm: N"
  check = "-n 4 --passages 1; -n 3; -n 2"
}
