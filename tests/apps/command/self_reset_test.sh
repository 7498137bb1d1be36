# `rank` tells whether a primitive is self-resettable, as Kim's Algorithm T requires.
source "$(dirname "$0")/lib.sh"

for phi in increment store cas2; do
  expect 0 rank primitive -n 3 --param PHI=$phi --json
  holds '.self_resettable == true and .suits_kim_t == true'
done
holds '.rank == 3 and .exact'
expect 0 rank primitive -n 3 --param RANK=2
says 'It is self-resettable'
says 'does not suit kim-t'

# module TYPE PHI ALPHA NEXT [BETA]: asks about that primitive.
module() {
  printf '%s\n' 'module mine' 'const BOTTOM = 0' "type Vartype = $1" "function phi(old, input) { return $2 }" \
    "function alpha(counter) { return $3 }" "function next(counter) { return $4 }" "${5:-}" >mine.alg
  expect 0 rank mine.alg -n 2 --json
}
down='function beta() { return -1 }'

# A counter that wraps round returns BOTTOM again, long after the search for the rank has stopped.
module 0..99 '(old + input) % 100' 1 0 "$down"
holds '.exact == false and .self_resettable == false and .reset_condition == 1 and .suits_kim_t == false'
holds '.reset_interleaving | length == 101 and .[0].returned == 0 and .[100].returned == 0'
expect 0 rank mine.alg -n 2
says 'not self-resettable, because an invocation after the first'
[ "$(wc -l <out)" -lt 40 ] || fail "$last: prints the whole interleaving"

# An increment that ignores its input cannot be taken back.
module 0..2 'min(2, old + 1)' 1 0 "$down"
holds '.rank == 3 and .self_resettable == false and .reset_condition == 2 and .suits_kim_t == false'
holds '[.reset_interleaving[].written] == [1, 2]'

# Each input needs its own reset, of each process.
module 0..9 'max(0, min(9, old + input))' '1 + counter' '1 - counter' "$down"
holds '.reset_condition == 2 and .reset_interleaving[0].input == 2'
module 0..9 'max(0, min(9, old + input))' '1 + counter' '1 - counter' 'function beta(c) { return -1 - c }'
holds '.self_resettable == true'
module 0..9 'max(0, min(9, old + input))' '1 + self' 0 "$down"
holds '.reset_condition == 2 and .reset_interleaving[0].p == 1'

# Input 2 takes the value 4 to BOTTOM, but only a second 2 from the same process could find a 4.
module 0..9 'if input == 0 or old == 4 and input == 2 then 0 else if is_first_two(old, input) then 4 else 1' \
  'if self == 0 then 2 + counter else 1' '1 - counter' \
  $'function beta() { return 0 }\nfunction is_first_two(old, input) { return old == 0 and input == 2 }'
holds '.self_resettable == true'

# What cannot be decided is not guessed, and the rank is still given.
unknown() { holds ".rank >= 3 and .self_resettable == null and .suits_kim_t == null and (.reset_unknown | test(\"$1\"))"; }
module 0..2 'min(2, old + input)' 1 0
unknown 'no `beta`'
module 0..2 'min(2, old + input)' 1 0 'function beta() { return -5 }'
unknown 'phi accepts'
module int 'old + input' 1 0 "$down"
unknown 'too large'
module 0..99 'old + input' 1 0 "$down"
unknown 'no value in Vartype'
module 0..2 'max(0, min(2, old + input))' 'if counter < 1000 then 1 else -1' 'counter + 1' "$down"
unknown 'do not repeat'
