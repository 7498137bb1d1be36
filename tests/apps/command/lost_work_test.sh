# No input is replaced, and no result is dropped.
source "$(dirname "$0")/lib.sh"

"$binary" show peterson >x.alg
printf 'algorithm t\nimport "./x.alg" as X\nentry { X.entry() }\nexit { X.exit() }\n' >outer.alg
ln -s x.alg soft.jsonl
ln x.alg hard.jsonl
expect 0 run x.alg -n 2 -o w.jsonl
sum=$(cat x.alg w.jsonl | cksum)
for words in 'check x.alg -n 2 -o x.alg' 'run outer.alg -n 2 -o ./x.alg' 'run x.alg -n 2 -o soft.jsonl' \
  'run x.alg -n 2 -o hard.jsonl' 'export w.jsonl --to svg -o w.jsonl' 'view w.jsonl -o w.jsonl'; do
  # shellcheck disable=SC2086
  expect 2 $words
  says 'would replace the input'
done
chmod a-w w.jsonl
expect 2 run burns -n 2 -o w.jsonl
says 'read-only'
[ "$sum" = "$(cat x.alg w.jsonl | cksum)" ] || fail "an input was changed"

# These would take hours, if they began.
ln -s missing/w.jsonl dangling.jsonl
for path in /proc/w.jsonl x.alg/w.jsonl dangling.jsonl; do
  expect 2 check filter -n 9 -o $path
  says 'cannot write'
done

expect 2 check hyman -n 2 -o /dev/full --json
holds '.outcome == "exclusion-violated" and (.failure | contains("No space left"))'
expect 2 encode burns -n 3 -o /dev/full
says 'state changes'

ln -s /dev/full rows.csv
expect 2 sweep run burns -n 2..4 -o rows.csv
says 'goes on from rows.csv.resume'
rm rows.csv
expect 0 sweep run burns -n 2..4 -o rows.csv
[ ! -e rows.csv.resume ] || fail "a finished sweep keeps its state"

# A row that a lock refuses ends nothing else.
printf 'algorithm small\nimport burns as B\nconst K = 1 / (N - 3)\nentry { B.entry() }\nexit { B.exit() }\n' >small.alg
expect 2 sweep run small.alg burns -n 2..4 --json
holds '[.rows[].outcome] == ["ok", "invalid", "ok", "ok", "ok", "ok"]'
