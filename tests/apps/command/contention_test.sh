# Write contention and access contention, as `check` and `hunt` report them.
source "$(dirname "$0")/lib.sh"

expect 0 check lamport-fast -n 3 --json
holds 'has("write_contention") or has("access_contention") | not'
expect 0 check lamport-fast -n 3 --cell-contention write -o writers.jsonl --json
holds '.write_contention | .count == 3 and .exact and .cell == "X" and .processes == [0, 1, 2] and .events == 6'
expect 0 verify writers.jsonl --json
holds '.valid and .events == 6'

# Only its owner writes a cell of the bakery, but all read it. Its counters cut the search short.
for use in write access; do
  expect 3 check bakery -n 3 --max-values 3 --cell-contention $use --json
  holds ".outcome == \"limit\" and .events == .${use}_contention.events"
  holds '(.write_contention | .count == 1 and (.exact | not)) and (.access_contention | .count == 3 and .exact)'
done
expect 3 check bakery -n 3 --max-values 3 --cell-contention write
says 'The write contention is at least 1'
expect 0 hunt bakery -n 3 --cell-contention write --json
holds '.exact and (.write_contention | .count == 1 and .exact)'

expect 0 hunt lamport-fast -n 4096 --cell-contention write -o writers.jsonl --json
holds '.write_contention | .count == 4096 and .exact'
expect 0 verify writers.jsonl --json
holds '.valid and .contention == 4096'
expect 0 hunt yang-anderson -n 64 --cell-contention write --effort 10^5 --json
holds '.write_contention | .count == 2 and (.exact | not)'
for bound in --contention --point-contention; do
  expect 0 hunt mcs -n 64 $bound 5 --cell-contention write --effort 10^5 --json
  holds '.write_contention | .count == 5 and (.exact | not)'
done

for command in 'check kim-cc -n 3 --passages 1' 'hunt kessels -n 20 --effort 10^5'; do
  read -r -a words <<<"$command"
  for threads in 1 3; do
    expect 0 "${words[@]}" --cell-contention access --threads $threads -o same.jsonl
    cat out same.jsonl >on-$threads
  done
  cmp on-1 on-3 || fail "$command depends on the number of threads"
done

for command in 'check peterson-swapped -n 2 --property none' 'hunt peterson-swapped -n 2' \
  'hunt peterson-swapped -n 32 --effort 10^6'; do
  read -r -a words <<<"$command"
  expect 1 "${words[@]}" --cell-contention write --json
  holds '.outcome == "exclusion-violated" and has("write_contention") and .write_contention == null'
done

for command in check hunt; do
  expect 2 $command mcs -n 2 --memory tso --cell-contention write
  says 'defined for atomic memory'
  expect 2 $command mcs -n 2 --cell-contention read
done
expect 2 hunt mcs -n 2 --cost dsm --cell-contention write
says 'only one of'
expect 2 hunt mcs -n 4 --interval-contention 2 --cell-contention write
says 'needs a victim'
