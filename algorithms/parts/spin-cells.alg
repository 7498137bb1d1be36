# One local spin cell for each process, which any number of f-2 locks may share.
module spin-cells

shared S[q in process]: bool = false at q

procedure signal(q) {
  S[q] := true
  fence
}

procedure wait() {
  await S[self]
  S[self] := false
  fence
}

about { source = "Kim, Figure 3.3" }
