# `construct registers`, with its bound and its sweep.
source "$(dirname "$0")/lib.sh"

expect 0 construct registers "$tests/cases/four-flags.alg" -n 4 --json
holds '.covered == 4 and .forced == 4 and .guarantee == 4 and (.rounds | length) == 4'
expect 1 construct registers "$tests/cases/four-flags.alg" -n 5 -o broken.jsonl --json
holds '.outcome == "exclusion-violated" and .covered == 4'
expect 1 verify broken.jsonl --json
holds '.valid'
sed 's/4/300/g; s/\.\.3\b/..299/g' "$tests/cases/four-flags.alg" >wide.alg
expect 0 construct registers wide.alg -n 300
says '300 cells are covered'
expect 1 construct registers wide.alg -n 301

# These need hiding.
for tactics in greedy paper; do
  expect 0 construct registers "$tests/cases/knock-first.alg" -n 6 --tactics $tactics --audit --json
  holds '.covered == 6 and .audit.hiding > 0 and all(.rounds[1:][]; .block_writes > 0)'
done
expect 0 construct registers kim-a-ls -n 16 --audit --json
holds '.covered == 16'
expect 3 construct registers "$tests/cases/knock-first.alg" -n 40 --tactics paper --max-steps 5000 --json
holds '.outcome == "limit" and .covered == (.rounds | length) and .covered < 40'
expect 3 construct registers counter-lock -n 3
says 'one-time lock'
expect 2 construct registers test-and-set -n 3
says 'outside the theorem'

expect 0 bound registers -n 1000 --json
holds '.guarantee == 1000'
expect 1 sweep registers "$tests/cases/four-flags.alg" -n 3..5 -o rows.csv
says 'n = 5: exclusion-violated'

! grep -h '#include' "$tests"/../constructions/registers/construct.{h,cpp} | grep -vE '<[a-z_]+>|<adversary/|registers/construct.h' ||
  fail "the proof uses more than the public headers"
