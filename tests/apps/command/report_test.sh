# `report`, with a small effort.
source "$(dirname "$0")/lib.sh"
PATH=$(dirname "$binary"):$PATH

expect 0 report peterson-unfenced --effort 30000 --json --threads 1
cp out report.json
holds '.file == "peterson-unfenced-report.html" and .unreached == [] and .cells[0] == 3'
holds '.correctness[] | select(.memory == "tso" and .property == "exclusion") | .fails_at == 2'
holds '.fences[0] | .missing == 1 and (.smallest | length) == 1'
holds 'any(.costs[]; .by == "worst" and .value == null and (.message | test("cut short|beyond")))'
expect 0 report peterson-unfenced --effort 30000 --threads 2 -o again.html
cmp again.html peterson-unfenced-report.html

# Each command repeats its figure.
jq -r '(.costs[] | select(.n == 3 and .value) | [.command, .value, .measure]), (.correctness[] | select(.memory == "tso") | [.command, .outcome // "ok", ""]) | join("|")' \
  report.json >commands
[ "$(wc -l <commands)" -gt 10 ] || fail "too few figures"
while IFS='|' read -r last value measure; do
  bash -c "$last --json" >out || true
  holds "(if \"$measure\" == \"\" then .outcome else .maximum // .forced // .total // .cost[\"$measure\"] end | tostring) == \"$value\""
done <commands

cp "$tests/cases/four-flags.alg" 'four <flags>.alg'
expect 1 report 'four <flags>.alg' --effort 10000 -o wrong.html
says 'It is wrong on atomic memory'
! grep -q '<flags>' wrong.html || fail "a path is not text"
expect 0 report ticket --effort 10000
says 'cannot be used: ticket uses `fetch_add`'
expect 2 report missing.alg
