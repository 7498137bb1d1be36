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
says 7
expect 0 verify t.jsonl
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
expect 0 check kim-t -n 2 --param PHI=cas2 --property exclusion --property progress --property starvation
for phi in cas2 increment; do
  expect 0 run kim-t -n 9 --param PHI=$phi --schedule random --passages 3 -o $phi.jsonl
  jq -c 'select(.op) | [.p, .var, .value]' $phi.jsonl >$phi.steps
done
cmp cas2.steps increment.steps
grep -q '"op":"cas2"' cas2.jsonl && ! grep -q '"op":"fetch_phi"' cas2.jsonl || fail 'kim-t uses more than cas2'

for proof in adaptive fences covering registers metasteps; do
  expect 2 construct $proof kim-t -n 4 --param PHI=cas2
  says 'uses `cas2`, which is outside the theorem'
  grep -qE 'kim-t.alg:[0-9]+:[0-9]+: error' err || fail "$last: gives no line"
done
