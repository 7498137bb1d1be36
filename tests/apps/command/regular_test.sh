source "$(dirname "$0")/lib.sh"

expect 0 construct rmr lamport-fast -n 64 --audit -o w.jsonl --json
holds '.outcome == "ok" and .cost.critical == 69 and .solo.critical == 5 and .contention == 2'
holds '.guarantee >= 2 and .rounds[0].active == 64'
expect 0 verify w.jsonl --json
holds '.cost.critical == 69'
expect 0 trace w.jsonl
says 'round 2, active 64, move roll-forward'
expect 0 construct rmr lamport-fast -n 2^6 --audit -o again.jsonl
cmp w.jsonl again.jsonl

expect 0 construct adaptive yang-anderson -n 16 --tactics paper
says 'the adversary added nothing'
expect 2 construct rmr ticket -n 4
says 'ticket.alg:10:13: error: ticket uses `fetch_add`, which is outside the theorem'
expect 3 construct rmr test-and-set -n 64 --max-steps 300 --json
holds '.outcome == "limit"'
printf 'algorithm short\nshared A[0..1]: bool = false\nentry { A[p] := true }\nexit { }\n' >short.alg
expect 1 construct rmr short.alg -n 3 --json
holds '.outcome == "algorithm-error" and .victim == 2'

# k-exclusion is outside every theorem.
printf 'algorithm pair\nadmits 2\nentry { }\nexit { }\n' >pair.alg
for construction in rmr adaptive covering fences metasteps; do
  expect 2 construct $construction pair.alg -n 2
  says 'admits 2'
done
