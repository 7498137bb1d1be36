source "$(dirname "$0")/lib.sh"

expect 0 construct metasteps lamport-fast -n 3 --order 2,0,1 -o w.jsonl --json
holds '.outcome == "ok" and .total == 36 and .total_cost["state-change"] == 36 and .contention == 3'
holds '[.rounds[].process] == [2,0,1] and ([.rounds[].hidden_writes] | add) > 0 and .guarantee == 1'
metasteps=$(jq .metasteps out)
jq -se --argjson count "$metasteps" '
  [.[] | select(.op == "enter") | .p] == [2,0,1] and
  ([.[] | select(.note == "metastep")] | length) == $count' w.jsonl >/dev/null ||
  fail "the witness lacks the order or the metasteps"
expect 0 verify w.jsonl
expect 0 construct metasteps lamport-fast -n 3 --order 2,0,1 --shuffle 1 -o shuffled.jsonl
if cmp -s w.jsonl shuffled.jsonl; then fail "--shuffle changed nothing"; fi

# The sample is of version 1 of the file format, whose bits are those of version 2.
sample=$tests/samples/lamport-fast-3.bits
expect 0 encode lamport-fast -n 3 --rank 4 -o order.bits --json
holds '.order == [2,0,1] and .total == 36 and (.bits | length) == .length and .length <= .a * 36 + .b * 3'
cmp <(tail -n +2 order.bits) <(tail -n +2 "$sample") || fail "the encoding differs from the sample"
jq -r .text out >order.txt
jq -r .bits out >order.01
for file in "$sample" order.txt order.01; do
  expect 0 decode lamport-fast -n 3 "$file" -o decoded.jsonl --json
  holds '.order == [2,0,1] and .total == 36'
  expect 0 verify decoded.jsonl
done

expect 0 encode splitter-chain -n 12 --seed 5 -o order.bits --json
order=$(jq -c .order out)
expect 0 decode splitter-chain -n 12 order.bits --json
holds ".order == $order"
expect 0 encode yang-anderson -n 25 --rank 15511210043330985983999999 --json
holds '.order == [range(24; -1; -1)]'

head -c -1 "$sample" >short.bits
expect 1 decode lamport-fast -n 3 short.bits --json
holds '.outcome == "invalid"'
says truncated
expect 1 decode bakery -n 3 "$sample"
says "made for"
expect 1 decode lamport-fast -n 4 order.txt
expect 2 decode lamport-fast -n 3 missing.bits

echo 'algorithm open; shared X: bool = false; entry { X := true }; exit { X := false }' | tr ';' '\n' >open.alg
expect 1 construct metasteps open.alg -n 2 -o w.jsonl --json
holds '.outcome == "exclusion-violated"'
expect 1 encode open.alg -n 2 -o none.bits --json
holds '.outcome == "exclusion-violated" and .bits == null'
expect 3 encode bakery -n 8 --max-steps 50 -o none.bits --json
holds '.outcome == "limit" and .bits == null'
[ ! -e none.bits ] || fail "an unfinished construction left an encoding"
expect 3 construct metasteps bakery -n 8 --max-steps 50

expect 2 construct metasteps test-and-set -n 2
says 'uses `tas`'
expect 2 decode test-and-set -n 3 "$sample"
for bad in "--order 0,1" "--order 0,1,1" "--order 0,1,3" "--order 0,,1" "--rank 6" "--rank x" \
  "--rank 1 --seed 1"; do
  expect 2 encode bakery -n 3 $bad
done

expect 0 encode yang-anderson -n 128 --code compact --json
holds '.length == 6900 and .length <= .a * .total and .a == 4 and .b == 0'
expect 0 encode lamport-fast -n 3 --order 2,0,1 --code compact --json
jq .bits out >bare.txt
for file in bare.txt "$tests/samples/lamport-fast-3-v3.bits"; do
  expect 0 decode lamport-fast -n 3 "$file" --json
  holds '.order == [2,0,1]'
done
expect 1 decode lamport-fast -n 3 bare.txt --code paper
expect 0 sweep metasteps yang-anderson -n 4 --all --json
holds '.rows[0] | .guarantee == 2 and .compact_max < .bits_min and .decoded == 24'
