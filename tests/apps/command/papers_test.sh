# What the papers ask beyond a cost: a rank, a bounded exit, an object's own share; and old encodings.
source "$(dirname "$0")/lib.sh"

expect 0 rank primitive -n 3 --param RANK=5 --json
holds '.rank == 5 and .exact and (.interleaving | length) == 5'
expect 0 rank primitive -n 3 --param PHI=store --json
holds '.rank == 12 and .exact == false'
# rank_is PHI ALPHA RANK CONDITION
rank_is() {
  printf '%s\n' 'module mine' 'const BOTTOM = 0' 'type Vartype = 0..9' "function phi(old, input) { return $1 }" \
    "function alpha(counter) { return $2 }" 'function next(counter) { return 1 - counter }' >mine.alg
  expect 0 rank mine.alg -n 2 --up-to 12 --json
  holds ".rank == $3 and .condition == $4"
}
rank_is input '1 + counter' 2 1
rank_is input '1 + self' 2 2
rank_is 'if old == 0 then input else old' '1 + 2 * self + counter' 2 2
rank_is '(old + 1) % 3' 0 3 3
rank_is '(old + 1) % 8' 0 8 3
expect 2 rank mcs -n 2
says 'needs Vartype'

# Each generic lock takes that last primitive, and G-CC fails with one of too low a rank.
with_mine() { printf 'algorithm own\nimport "mine.alg" as M\nimport %s(Primitive = M) as L\nentry { L.entry() }\nexit { L.exit() }\n' "$1" >own.alg; }
for lock in kim-g-{cc,dsm,tree,adaptive}; do
  with_mine $lock
  expect 0 run own.alg -n 4 --schedule random --passages 20 -o own.jsonl
  grep -q '"op":"fetch_phi"' own.jsonl || [ $lock = kim-g-adaptive ] || fail "$lock does not invoke it"
done
rank_is '(old + 1) % 2' 0 2 3
with_mine kim-g-cc
expect 1 check own.alg -n 2

expect 0 worst choi -n 3 --cost exit-steps --json
holds '.maximum | type == "number"'
expect 0 worst choi -n 3 --cost step-time --json
holds '.maximum | type == "number"'
expect 0 worst kim-g-cc -n 2 --cost exit-steps --json
holds '.maximum == "unbounded"'

# Each fault of G-DSM breaks exclusion, with the guard that the faults page prints.
sed -n '/^```alg guard.alg/,/^```$/{/^```/!p}' "$tests/../notes/faults.md" >guard.alg
"$binary" show kim-g-dsm | sed 's/import ya-2 as Guard/import "guard.alg" as Guard/' >small.alg
for line in line_8 line_46; do
  expect 1 check small.alg -n 2 --param PRINTED=$line --max-states 300000 --json
  holds '.outcome == "exclusion-violated"'
done
expect 0 check small.alg -n 2
expect 1 play kim-g-dsm -n 2 --param PRINTED=line_8 --script "$tests/cases/g-dsm-line-8.play" --json
holds '.outcome == "exclusion-violated"'

# The same transformation of the two array locks has neither fault. Anderson's has one of its own.
for lock in anderson-array-dsm graunke-thakkar-dsm; do
  "$binary" show $lock | sed 's/import ya-2 as Guard/import "guard.alg" as Guard/' >small.alg
  expect 0 check small.alg -n 3 --param HANDSHAKE=guard
  expect 0 worst $lock -n 3 --passages 2 --cost dsm --json
  holds '.maximum == 8'
done
expect 1 play anderson-array-dsm -n 3 --param HANDSHAKE=guard --script "$tests/cases/anderson-guard.play" --json
holds '.outcome == "no-progress"'

for object in {,cas-}{counter,queue,stack}; do
  expect 0 construct fences "$object-lock" -n 8 --json
  holds '(.shares | map(.forced) | add) == .forced and (.shares | map(.cost.critical) | add) == .cost.critical
    and (.shares | length) == 2 and .shares[0].forced >= 8 and .shares[1].operation == null and .shares[1].forced <= 3'
done

expect 0 decode kim-ls -n 5 "$tests/samples/kim-ls-5.bits" --json
holds '.order == [3, 1, 4, 0, 2] and .earlier_edition'
expect 0 decode kim-a-ls -n 3 "$tests/samples/kim-a-ls-3.bits" --json
holds '.order == [2, 0, 1] and .earlier_edition'
expect 0 decode kim-a-ls -n 3 "$tests/samples/kim-a-ls-3-v2.bits" --json
holds '.order == [2, 0, 1]'
expect 0 encode kim-ls -n 3 --param WATCH=true -o watched.bits
expect 0 decode kim-ls -n 3 --param WATCH=true watched.bits
"$binary" show lamport-fast >mine.alg
expect 0 encode mine.alg -n 3 -o mine.bits
sed -i 's/#.*//; s/[0-9]*: *B\[p\]/B[p]/; /^about/,$d; s/$/\r/' mine.alg
expect 0 decode mine.alg -n 3 mine.bits
sed -i 's/X: 0..N-1 = 0/X: 0..N-1 = 1/' mine.alg
expect 1 decode mine.alg -n 3 mine.bits
says 'another form of lamport-fast'

# A lock that changes must leave its old text in algorithms/retired, or its encodings no longer open.
while read -r lock print; do
  expect 0 encode "$lock" -n 2 -o pinned.bits
  [ "$(head -n 1 pinned.bits)" = "adversary-metasteps 2 $lock 2 $print" ] || fail "$lock has changed"
done <"$tests/samples/fingerprints.txt"
