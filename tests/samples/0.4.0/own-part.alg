# The part that own.alg imports: Count ≤ 2.
module own-part
shared Count: 0..2 = 0
procedure count() { Count := (Count + 1) % 3 }
