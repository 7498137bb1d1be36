# The command keeps the statuses, flags, JSON keys and types, and CSV columns of its releases.
source "$(dirname "$0")/lib.sh"
released=$tests/released
touch out err

for record in "$released"/*.jsonl; do
  jq -rs 'map(.command) as $commands | .[].subcommands // empty | .[] | . as $name
    | select([$commands[] | select(startswith($name + " "))] | (any(endswith("--help")) and any(contains("--json"))) | not)' \
    "$record" >out
  [ ! -s out ] || fail "$record does not cover these subcommands"
  "$released/compare" "$record" "$binary" >out 2>err || fail "a promise of $record is broken"
done

# The comparison itself, on a command whose output is changed afterwards.
jq -c 'select(.command | test("^(--manual|sweep run --help|sweep run burns -n 4..6 )"))' "$released/0.4.0.jsonl" >part.jsonl
[ "$(wc -l <part.jsonl)" = 3 ] || fail "the record lacks the commands for this test"
# compare_after SHELL: that code may change the files `printed` and table.csv, and the variable `status`.
compare_after() {
  last="compare, after: $1"
  printf '#!/bin/bash\n%q "$@" >printed; status=$?\n%s\ncat printed; exit $status\n' "$binary" "$1" >changed
  chmod +x changed
  "$released/compare" part.jsonl changed >out 2>err
}
breaks() { ! compare_after "$1" || fail "$last: no break is seen"; says "$2"; }

compare_after 'sed -i "s/\"sweep\":/\"added\":1,&/; s/^  --json/  --added\n&/" printed; sed -i "1s/\r/,added\r/" table.csv' ||
  fail "$last: an addition is taken for a break"
breaks 'status=3' 'the exit status is 3, not 0'
breaks 'sed -i "s/\"cost_max\":/\"most\":/g" printed' 'the key .rows[].cost_max is gone'
breaks 'sed -i "s/\"n\":5/\"n\":\"5\"/" printed' 'the key .rows[].n has the new type string'
breaks 'sed -i "s/\"ok\"}\$/\"fine\"}/" printed' 'the outcome is ["fine"]'
breaks 'sed -i "1s/,runs,/,added,runs,/" table.csv' 'the columns no longer begin with'
breaks 'sed -i "/^  --samples/d" printed' 'the flag --samples VALUE is gone'
breaks 'sed -i "/^.SS rank/d" printed' 'the subcommand rank is gone'
