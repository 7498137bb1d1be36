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

# `encode` prints the code that it was asked for.
expect 0 encode lamport-fast -n 3 --order 2,0,1 --code compact
[ "$(tail -n 1 out)" = "$(jq -r . bare.txt)" ] || fail "the compact code is not printed"

# `decode` takes what it is not given from the header, in every version of the file.
expect 0 encode lamport-fast -n 3 --order 2,0,1 -o order.bits
{ printf '\xef\xbb\xbf'; LC_ALL=C sed '1s/$/\r/' order.bits; } >edited.bits
for file in "$sample" order.bits edited.bits "$tests/samples/lamport-fast-3-v3.bits"; do
  expect 0 decode "$file" --json
  holds '.order == [2,0,1] and .algorithm == "lamport-fast" and .n == 3'
done
expect 1 decode order.bits -n 4
says 'made for'
expect 2 decode bare.txt
says 'has no header'
expect 2 decode
"$binary" show burns | sed 's/^algorithm burns/algorithm mine/' >mine
expect 0 encode ./mine -n 3 --order 1,2,0 -o mine.bits
expect 2 decode mine.bits
says 'not in the catalogue'
expect 0 decode ./mine mine.bits --json
holds '.order == [1,2,0]'
for subject in 'burns 0' 'burns 99999999999' 'burns x' 3; do
  echo "adversary-metasteps 2 $subject 0" >damaged.bits
  expect 1 decode damaged.bits
  says 'no algorithm and n'
done

# The witness notes the decoder's steps and the words of all orders, as `encode` gives them.
code() { jq -c 'select(.note == "order").code' w.jsonl >out; }
expect 0 construct metasteps lamport-fast -n 3 --order 2,0,1 -o w.jsonl
code
holds "([.steps[].bits] | add) == $(<bare.txt) and (.words[4] | .order == [2,0,1] and .bits == $(<bare.txt))"
holds '[.steps[] | select(.op == "enter").process] == [2,0,1] and ([.steps[].moved[]] | length) == (.steps | length)'
holds '[.words[].bits] as $all | ($all | length) == 6 and all($all[]; . as $one | [$all[] | select(startswith($one))] == [$one])'
expect 0 construct metasteps yang-anderson -n 128 -o w.jsonl
code
holds '.length == 6900 and .steps == null and .words == null'
