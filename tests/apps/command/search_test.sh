source "$(dirname "$0")/lib.sh"

expect 1 check burns -n 2 --property starvation -o w.jsonl --json
holds '.outcome == "starvation" and .states > 0'
expect 1 verify w.jsonl --json
holds '.outcome == "starvation" and .valid'
expect 0 trace w.jsonl
says 'can repeat for ever'
expect 3 check ticket -n 2
says 'does not show the lock correct'
expect 2 check ticket -n 2 --property fairness
expect 0 worst ticket -n 3 --cost dsm --json
holds '.maximum == "unbounded"'

expect 0 worst lamport-fast -n 3 --cost state-change --json
most=$(jq .maximum out)
for order in 0,1,2 2,1,0; do
  expect 0 construct metasteps lamport-fast -n 3 --order $order --json
  holds ".cost[\"state-change\"] <= $most"
done

printf 'algorithm t\nshared F[0..1]: bool = false\nentry { await F[p] }\nexit { }' >outside.alg
# SPIN's verdict on the exported model is ours. Each case is: status, lock, N.
while read -r status lock n; do
  expect "$status" check "$lock" -n "$n" --property exclusion
  expect 0 export "$lock" -n "$n" --to promela -o model.pml
  spin -a model.pml >out 2>err || fail "spin refuses the model of $lock"
  gcc -w -DSAFETY -o pan pan.c
  ./pan -m1000000 >out 2>err || true
  last="SPIN on $lock"
  says "errors: $status"
  if grep -q 'too small' out; then fail "$last was cut short"; fi
done <<'CASES'
0 peterson 2
1 peterson-swapped 2
0 peterson 3
1 outside.alg 3
0 lamport-fast 2
0 yang-anderson 2
0 cas-tree 3
0 test-and-set 3
CASES
