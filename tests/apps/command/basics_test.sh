source "$(dirname "$0")/lib.sh"

expect 0 list --json
holds '[.algorithms[].name] | index("lamport-fast") != null'
expect 0 show cas-tree
cp out 'my lock.alg'
expect 0 run 'my lock.alg' -n 8 --param D=2 --schedule solo --json
holds '.cost.steps == 6 and .contention == 1'

expect 2 run lamport-fsat -n 2 --json
holds '.outcome == "invalid"'
says 'did you mean `lamport-fast`?'
expect 2 run cas-tree -n 2 --param E=1
expect 2 run cas-tree -n 0
expect 2 run cas-tree -n 2 --schedule fair
expect 2 run cas-tree -n 2 -o missing/w.jsonl
expect 2 verify missing.jsonl
expect 2 verify .
expect 2

# A witness of format version 1 opens in every release, also after jq or an editor on Windows.
sample=$tests/samples/witness-v1.jsonl
expect 0 verify "$sample"
jq -cS . "$sample" | sed 's/$/\r/' >edited.jsonl
expect 0 trace edited.jsonl --json
holds '.steps | length > 0'
head -n -1 "$sample" >cut.jsonl
expect 1 verify cut.jsonl --json
holds '.outcome == "invalid"'
says truncated
