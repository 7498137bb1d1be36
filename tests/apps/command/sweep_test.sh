source "$(dirname "$0")/lib.sh"

expect 0 sweep metasteps lamport-fast -n 1..5 --all --json
holds '[.rows[1:][].cost_max] == [19, 36, 58, 85] and [.rows[].decoded] == [1, 2, 6, 24, 120]'
holds 'all(.rows[]; .distinct and .prefix_free and .kraft_at_most_1 and .bits_max >= .log2_factorial)'

expect 0 sweep metasteps yang-anderson -n 2^2..2^6 --samples 2 --json
holds 'all(.rows[]; .cost_ratio == 6) and (.fits[0] | .growth == "n log n" and .rivals == [])'

# Sizes this close together single out no law, so none is named in the text, the JSON or the chart.
expect 0 sweep metasteps yang-anderson -n 2..6 --all -o close.svg
says 'these sizes cannot tell'
grep -qE '^ +4 +5 +<= +108 +<= +192 +13.50 +yes +all 24 orders$' out || fail "the answer's row"
if grep -q 'grows as' out || grep -q 'fit: ' close.svg; then fail "a law is named"; fi
grep -q 'the longest of all orders' close.svg || fail "the chart does not say what was tried"
expect 0 sweep metasteps yang-anderson -n 9..16 --json
holds 'all(.fits[]; .growth == "undecided" and .doubt == "narrow-range" and .slope == 0)'

# Rows and charts say which orders were tried, in columns that follow the released ones.
holds 'all(.rows[]; .tried == "the identity order" and (.exact | not))'
expect 0 sweep metasteps yang-anderson -n 4 --samples 3 -o sampled.csv
says 'an order that was not tried may be longer'
grep -q ',compact_ratio,message,tried,exact,length_bound' sampled.csv || fail "the heading"
grep -q ',3 random orders,false,192' sampled.csv || fail "the row"
expect 0 sweep metasteps yang-anderson lamport-fast bakery burns splitter-chain filter -n 2,4 -o six.svg
grep -q 'the identity order only' six.svg || fail "the chart does not say what was tried"
[ "$(grep -E '^<(circle|rect x)' six.svg | grep -o 'stroke="#[0-9A-F]*"' | sort -u | wc -l)" = 6 ] || fail "six colours"
[ "$(grep -c '>bakery<' six.svg)" = 2 ] || fail "a pair of charts names a lock once"

# --longest agrees with --all, and above that its order has the length that it reports.
figures='[.rows[] | [.orders, .exact, .worst_order, .cost_max, .bits_max, .compact_min, .compact_mean, .compact_max]]'
expect 0 sweep metasteps yang-anderson burns -n 1..6 --all --json
all=$(jq -c "$figures" out)
expect 0 sweep metasteps yang-anderson burns -n 1..6 --longest --json
holds "$figures == $all and all(.rows[]; .exact)"
expect 0 sweep metasteps yang-anderson -n 12,128 --longest --effort 10^5 --threads 1 --json
holds '.rows[1] | .compact_max > 11148 and (.exact | not) and .compact_mean == null and (.tried | startswith("a search"))'
mv out searched
expect 0 sweep metasteps yang-anderson -n 12,128 --longest --effort 10^5 --threads 3 --json
cmp out searched
expect 0 encode yang-anderson -n 128 --order "$(jq -r '.rows[1].longest_order | join(",")' searched)" --code compact --json
holds ".length == $(jq '.rows[1].compact_max' searched)"
# With the least effort only the four starts are tried, and here the climbs must do better.
expect 0 sweep metasteps burns -n 12 --longest --effort 1 --json
holds '.rows[0].orders == 4'
started=$(jq '.rows[0].compact_max' out)
expect 0 sweep metasteps burns -n 12 --longest --effort 10^6 --json
holds ".rows[0].compact_max > $started"
expect 3 sweep metasteps yang-anderson -n 2,64 --longest --max-steps 200 --json
holds '[.rows[].outcome] == ["ok", "limit"]'
expect 3 sweep metasteps yang-anderson -n 512 --longest --effort 10^15 --timeout 0.2 --json
holds '.rows[0].compact_max == null'

# Peterson's lock, in which process 0 pays for three more writes if it comes second.
cat >envy.alg <<'LOCK'
algorithm envy
shared Flag[0..1]: bool = false
shared Turn: 0..1 = 0
shared Last: 0..1 = 0
shared Note: int = 0
entry {
  Flag[p] := true; Turn := p
  await not Flag[1 - p] or Turn != p
}
exit {
  if Last > p { for i in 1..3 { Note := i } }
  Last := p; Flag[p] := false
}
LOCK
expect 0 sweep metasteps envy.alg -n 2 --all --json
holds '.rows[0] | .worst_order == [1, 0] and .cost_max >= .cost_min + 3'
holds '.rows[0] | .cost_mean == (.cost_min + .cost_max) / 2 and .bits_min < .bits_max'

expect 0 construct rmr yang-anderson -n 64 --json
forced=$(jq .cost.critical out)
expect 0 sweep rmr yang-anderson -n 4,16,64 --json
holds ".rows[2].cost == $forced and all(.rows[]; .forced >= .guarantee)"
expect 0 sweep adaptive splitter-chain -n 4,8
says 'too few points'

expect 0 sweep run yang-anderson bakery -n 4..6 --samples 3 -o first.csv
says 'cannot tell'
expect 0 sweep run yang-anderson bakery -n 4..6 --samples 3 -o second.csv
cmp first.csv second.csv
[ "$(wc -l <first.csv)" = 7 ] || fail "a heading and six rows"

# Findings and limits end their row, and set the status.
expect 1 sweep run peterson-swapped peterson -n 2 --samples 200 --json
holds '.outcome == "exclusion-violated" and .rows[0].cost_max == null and .rows[1].outcome == "ok"'
says 'with --seed'
printf 'algorithm stuck\nshared X: bool = false\nentry { await X }\nexit { }\n' >stuck.alg
expect 1 sweep metasteps stuck.alg -n 2 --all
says 'no-progress, with --rank 0'
expect 1 sweep metasteps stuck.alg -n 2,9 --longest
says 'no-progress, with --order 0,1,2,3,4,5,6,7,8'
for subject in run rmr metasteps; do
  expect 3 sweep $subject yang-anderson -n 2,64 --max-steps 200 --json
  holds '[.rows[].outcome] == ["ok", "limit"]'
done

expect 2 sweep metasteps bakery test-and-set -n 2
expect 2 sweep metasteps bakery -n 2,30 --all
says 'use --samples'
expect 2 sweep metasteps bakery -n 2 --all --samples 2
expect 2 sweep metasteps bakery -n 2 --longest --all
expect 2 sweep metasteps bakery -n 2 --effort 100
expect 2 sweep run bakery -n 8..2
expect 2 sweep run bakery -n 2 --samples 0
expect 2 sweep run bakery -n 2 --samples 2 --schedule solo
expect 2 sweep run bakery -n 2 -o chart.png
expect 2 sweep run bakery -n 2 -o missing/rows.csv
