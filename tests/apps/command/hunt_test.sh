# `hunt`, `sweep hunt`, and the commands that lean on them.
source "$(dirname "$0")/lib.sh"

expect 0 hunt test-and-set -n 16 --effort 10^6 --json -o one.jsonl --threads 1
holds '.cost["cc-wb"] == 136 and .unbounded == false and .exact == false and .contention == 16'
holds '([.by_line[].cost] | add) == 136 and .by_cell == [{"var": "Lock", "cost": 136}] and (.by_cause | length) == 15'
holds '[.starts[].name] | contains(["round-robin", "construct rmr"])'
mv out one.json
expect 0 hunt test-and-set -n 16 --effort 10^6 --json -o three.jsonl --threads 3
cmp out one.json && cmp one.jsonl three.jsonl || fail "the threads changed the result"
expect 0 verify one.jsonl

# The hunt and the trace of its witness blame the same processes.
expect 0 hunt bakery -n 4 --effort 10^6 --json -o bakery.jsonl
victim=$(jq .victim out)
blamed=$(jq -r '.by_cause | sort_by(.process)[] | "\(.cost) p\(.process)"' out)
expect 0 export bakery.jsonl --to csv
traced=$(grep "^[0-9]*,$victim," out | grep -o "p[0-9]*'s" | cut -d"'" -f1 | sort | uniq -c | sed 's/^ *//')
[ -n "$blamed" ] && [ "$blamed" = "$traced" ] || fail "the hunt blames $blamed, and the trace $traced"

expect 0 hunt mcs -n 12 --effort 10^5
says 'a lower bound'
says 'alone'
expect 0 hunt ticket -n 3 --json
holds '.exact and .cost["cc-wb"] == 5'
expect 0 hunt ticket -n 3 --no-exact --effort 10^5 --json
holds '(.exact | not) and .cost["cc-wb"] == 5'

# With next to no effort it still has what the plain schedules give.
expect 0 hunt lamport-fast -n 9 --effort 1 --json
holds '.cost["cc-wb"] >= ([.starts[].cost] | max)'

expect 0 hunt dijkstra -n 12 --json
holds '.unbounded'
expect 0 hunt splitter-chain -n 9 --memory tso --cost fences --effort 10^6 --json
holds '(.starts[] | select(.name == "construct fences").cost) as $proof | $proof > .solo.fences and .cost.fences >= $proof'
expect 0 hunt giakkoupis-woelfel -n 9 --cost dsm --effort 10^6
expect 0 hunt choi -n 9 --passages 2 --cost cc-smart --effort 10^6
expect 1 hunt peterson-swapped -n 32 --effort 10^6 --json
holds '.outcome == "exclusion-violated" and .contention <= 3'
expect 1 hunt "$tests/cases/second-is-stuck.alg" -n 2 --json
holds '.outcome == "no-progress" and .victim == 1'
expect 3 hunt "$tests/cases/huge-set.alg" -n 2 --effort 10^4
says 'at most 4096 parts'
printf 'algorithm t\nprivate x = 1 / p\nentry { assert x > 0 }\nexit { }\n' >stillborn.alg
expect 1 hunt stillborn.alg -n 20 --json
holds '.outcome == "algorithm-error"'
expect 1 construct metasteps stillborn.alg -n 2
expect 0 hunt burns -n 1
expect 2 hunt counter-lock -n 2 --passages 2
expect 2 hunt burns -n 2 --effort 0

expect 0 sweep hunt test-and-set -n 4,9,16,32 --effort 10^6 --json -o hunts.html
holds '.fits[0].growth == "n^2" and all(.rows[]; .cost == .n * (.n + 1) / 2 and .cheap < .cost)'
expect 0 sweep hunt ticket -n 2..6 --cost dsm --effort 10^5 --json
holds '.fits[0].growth == null and all(.rows[]; .unbounded and .cost == null)'

expect 3 worst filter -n 5 --cost cc-wb --max-states 100 --json -o best.jsonl
holds '.at_least > 2 * .solo["cc-wb"] and .at_least == .cost["cc-wb"]'
expect 3 verify best.jsonl

expect 2 construct rmr mcs -n 8
says 'adversary hunt mcs -n 8 --cost critical'
expect 0 construct fences yang-anderson -n 8
says 'adversary hunt yang-anderson -n 8 --cost fences --memory tso'
expect 2 sweep rmr mcs -n 2..4
says 'adversary sweep hunt mcs -n 2..4'
