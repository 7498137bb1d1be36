# `sweep rmr --hunt` sets the hunted cost beside the forced one and the guarantee.
source "$(dirname "$0")/lib.sh"

sweep=(sweep rmr kim-t -n '4,16' --param PHI=cas2)
expect 0 "${sweep[@]}" -o plain.csv
expect 0 "${sweep[@]}" --hunt --effort 10^5 -o hunted.csv --json
holds 'all(.rows[]; .guarantee < .forced and .forced < .hunted and .hunted == .hunted_cost + 2)'
hunted=$(jq '.rows[1].hunted_cost' out)
expect 0 hunt kim-t -n 16 --param PHI=cas2 --cost critical --effort 10^5 --json
holds ".cost.critical == $hunted"
cmp <(tr -d '\r' <plain.csv) <(cut -d, -f1-11 hunted.csv) || fail 'the released columns have moved'

expect 0 "${sweep[@]}" --hunt --effort 10^5 -o hunted.svg
for series in 'kim-t: hunted' 'forced by the proof' 'guaranteed by the theorem'; do
  grep -q "$series" hunted.svg || fail "the chart lacks: $series"
done

# In another measure nothing is guaranteed, and a cost may have no bound.
expect 0 sweep rmr test-and-set -n 2 --cost dsm --hunt --effort 10^5 -o dsm.svg --json
holds '.rows[0] | .hunted_cost == null and .hunted == null and .cost > 0'
! grep -q guaranteed dsm.svg || fail 'the chart of dsm has a guarantee'
expect 1 sweep rmr hyman -n 2 --hunt --effort 10^5
expect 2 "${sweep[@]}" --effort 10^5
