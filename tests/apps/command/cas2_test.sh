# `cas2`, Kim's 2VCAS, in the language, the commands and the proofs.
source "$(dirname "$0")/lib.sh"

# lock DECLARATIONS ENTRY [EXIT]
lock() { printf 'algorithm t\n%s\nentry {\n%s\n}\nexit { %s }\n' "$1" "$2" "${3:-}" >t.alg; }

# The first value, the second, neither, the same one twice, and a success that changes nothing.
lock 'shared X: 0..5 = 0' 'assert cas2(X, 0, 1, 1, 2) == 0 and X == 1
assert cas2(X, 0, 1, 1, 2) == 1 and X == 2
assert cas2(X, 0, 1, 1, 2) == 2 and X == 2
assert cas2(X, 2 + p, 2, 3, 4 + p) == 2 and X == 3
assert cas2(X, 3, 3, 3, 5) == 3 and X == 3'
for memory in atomic tso tso-coalescing pso pso-relaxed safe safe-overlap regular; do
  expect 0 run t.alg -n 1 --memory $memory -o t.jsonl
  expect 0 verify t.jsonl
done
expect 0 trace t.jsonl
[ "$(grep -c 'cas2.*(fails)' out)" = 2 ] || fail "$last: two of the five fail"
sed '0,/"op":"cas2"/s//"op":"cas"/' t.jsonl >forged.jsonl
expect 1 verify forged.jsonl
says 'is not this one, but cas2'

# It costs what the `cas` that does the same costs, in every measure.
costs_of() {
  lock 'shared X: 0..N = 0' "await $1 == 0" 'X := 0'
  expect 0 run t.alg -n 3 --passages 2 --json
  jq -c '[.cost, .total]' out
}
[ "$(costs_of 'cas2(X, N + 1, 0, 0, p + 1)')" = "$(costs_of 'cas(X, 0, p + 1)')" ] || fail 'the costs differ'

# Like any primitive it drains the buffer, and under pso-relaxed only that of its own cell.
lock $'shared Want[0..1]: bool = false\nshared X: 0..2 = 0' \
  $'Want[p] := true\ncas2(X, 0, 1, 1, 2)\nawait not Want[1 - p]' 'Want[p] := false'
expect 0 check t.alg -n 2 --memory pso --property exclusion
expect 1 check t.alg -n 2 --memory pso-relaxed --property exclusion

# A value outside the type is an error only if it is stored.
lock 'shared X: 0..2 = 0' 'cas2(X, 1, 0, 7, 2)'
expect 0 run t.alg -n 1
lock 'shared X: 0..2 = 0' 'cas2(X, 1, 0, 2, 7)'
expect 1 run t.alg -n 1 -o t.jsonl
says 'the value 7 is outside 0..2'
expect 1 verify t.jsonl
says 'Witness verified'
lock 'shared X: 0..2 = 0' 'cas2(X, 0, 1, 2)'
expect 2 run t.alg -n 1
lock 'shared X: 0..2 = 0' 'cas2(X, 0, 1, 2, true)'
expect 2 run t.alg -n 1
lock 'shared X: 0..2 = 0' 'await cas2(X, 0, 1, 1, 2)'
expect 2 run t.alg -n 1
says '`cas2` returns the old value'
lock 'shared X: (0..1, 0..1) = (0, 0)' 'cas2(X, (1, 1), (0, p), (0, 0), (1, 0)); assert X == (1, 0)'
expect 0 run t.alg -n 1

# The word is still free as a name.
lock 'function cas2(a) { return a + 1 }' 'assert cas2(1) == 2'
expect 0 run t.alg -n 1
lock 'shared cas2: 0..2 = 0' 'cas2(cas2, 0, 1, 2, 0); assert cas2 == 2'
expect 0 run t.alg -n 1

# Algorithm T is correct with it, and takes the steps that it takes with the increment.
expect 0 check kim-t -n 2 --param PHI=cas2 --property exclusion,progress,starvation
for phi in cas2 increment; do
  expect 0 run kim-t -n 9 --param PHI=$phi --schedule random --passages 3 -o $phi.jsonl
  jq -c 'select(.op) | [.p, .var, .value]' $phi.jsonl >$phi.steps
done
cmp cas2.steps increment.steps
grep -q '"op":"cas2"' cas2.jsonl && ! grep -q '"op":"fetch_phi"' cas2.jsonl || fail 'kim-t uses more than cas2'

# `rmr` takes it, and reaches the case that only cas2 has.
for tactics in greedy paper; do
  expect 0 construct rmr kim-t -n 64 --param PHI=cas2 --tactics $tactics --audit --json -o t.jsonl
  holds '.guarantee == 3 and .audit["2VCAS"] > 0 and any(.cases[]; .name == "several-successes")'
  expect 0 verify t.jsonl
done
expect 0 construct rmr "$tests/cases/cas2-three-successes.alg" -n 2048 --tactics paper --json
holds 'any(.cases[]; .name == "several-successes" and .reached) and any(.inequalities[]; .name == "2VCAS" and .left == 3)'
expect 2 construct rmr kim-t -n 4
says 'uses `fetch_phi`'

# Between the two thresholds for 4, the guarantee depends on the lock's primitives.
expect 0 bound rmr -n 100000 --json
holds '.guarantee == 4'
expect 0 bound rmr -n 100000 --cas2 --json
holds '.guarantee == 3 and .cas2'
expect 2 bound adaptive -n 100000 --cas2
expect 0 sweep rmr test-and-set "$tests/cases/cas2-three-successes.alg" -n 100000 --tactics paper --rounds 1 --json
holds '[.rows[].guarantee] == [4, 3]'

# A cas2 that exchanges its values is refused with its line, and `hunt` goes on without the proof.
for zero in 0 'p - p'; do
  lock $'shared X: 0..1 = 0\nshared Held: bool = false' "cas2(X, 0, 1, 1, $zero); await not tas(Held)" 'Held := false'
  expect 2 construct rmr t.alg -n 8
  says 't.alg:5:1'
  says 'exchanges its two values'
  expect 0 hunt t.alg -n 8 --effort 10^5 --no-exact
done

for proof in adaptive fences covering registers metasteps; do
  expect 2 construct $proof kim-t -n 4 --param PHI=cas2
  says 'uses `cas2`, which is outside the theorem'
  grep -qE 'kim-t.alg:[0-9]+:[0-9]+: error' err || fail "$last: gives no line"
done
