# A capped bakery, written with as many forms of the language as fit.
algorithm new-forms

shared Phase[process]: idle | choosing = idle
shared Number[0..N-1]: 0..4 = 0
shared Marks: 0..0xFF = {0, 1}
ghost Inside: 0..N = 0

invariant One: Inside <= 1
invariant forall q, r in process: q@critical and r@{wait, critical} and q != r => Number[r] == r.mine

private mine = 0

entry {
  1: Phase[p] := choosing; fence
     var seen[0..N-1] = 0
     mine := 1
  2: for q in process { seen[q] := Number[q]; mine := max(mine, seen[q] + 1) }
     assume mine <= 4
  3: Number[p] := mine; fence
  4: Phase[p] := idle; fence
  wait: for q in process {
    if q == p { skip } else {
      await Phase[q] == idle
      await Number[q] == 0 or (mine, p) < (Number[q], q)
    }
  }
  Inside := Inside + 1
}

exit {
  Inside := Inside - 1
  if exists q in 0..0: fetch_or(Marks, 1 << 1) & 2 != 0 { fetch_and(Marks, 3 xor 2) }
  Number[p] := 0
}
