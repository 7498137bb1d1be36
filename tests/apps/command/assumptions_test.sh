# Ghosts, assumptions and sets of initial values, in each command that can meet them.
source "$(dirname "$0")/lib.sh"
cp "$tests"/cases/*.alg "$tests/cases/cycle-breaks-assumption.jsonl" .

for command in worst 'hunt --effort 10^5'; do
  read -r -a words <<<"$command"
  expect 1 "${words[@]}" two-beginnings.alg -n 2 --cost steps --json
  holds '.outcome == "exclusion-violated" and .initial == {"L": 2}'
  expect 0 "${words[@]}" state-change-too-low.alg -n 2 --cost state-change --json
  holds '.cost["state-change"] == 4 and .assumed == ["state-change-too-low.alg:16:17"]'
  expect 0 "${words[@]}" capped-spins.alg -n 3 --cost steps --json
  holds '.cost.steps == 10 and (.unbounded | not) and .never_enter == []'
done
expect 0 worst worst-internal-error.alg -n 2 --cost state-change --json
holds '.maximum == 0 and .never_enter == [0, 1]'
expect 1 hunt worst-internal-error.alg -n 2 --cost state-change --effort 10^5 --json
holds '.outcome == "no-progress"'
# The first initial state has a cost without bound, and the effort is too small for the second.
cat >late.alg <<'LOCK'
algorithm late
shared L: 0..1 = 0
shared M: 0..1 = {0, 1}
shared C: 0..40 = 0
entry { if M == 0 { await cas(L, 0, 1) == 0 } else { for i in 1..30 { C := (C + 1) % 40 } } }
exit { L := 0 }
LOCK
expect 0 hunt late.alg -n 2 --cost steps --effort 20000 --json
holds '(.exact | not) and .first_initial_state_only'
for command in 'sweep run two-beginnings.alg -n 2' 'growth two-beginnings.alg --effort 10^4'; do
  read -r -a words <<<"$command"
  expect 0 "${words[@]}"
  says 'starts as the least'
done
expect 0 hunt two-beginnings.alg -n 9 --effort 10^5 --json
holds '.first_initial_state_only'

# No cycle is reported that an assumption forbids.
expect 0 hunt capped-spins.alg -n 9 --cost steps --effort 10^6 --json
holds '.cost.steps == 10 and (.unbounded | not) and .assumed == ["capped-spins.alg:8:5"]'
expect 0 sweep hunt capped-spins.alg -n 2,9 --cost steps --effort 10^5 -o capped.svg --json
holds 'all(.rows[]; .assumed and .cost == 10)'
grep -q 'assumptions' capped.svg || fail "the chart does not say what it rests on"
expect 3 run capped-livelock.alg -n 2 -o capped.jsonl --json
holds '.events == 201 and (.message | startswith("capped-livelock.alg:7:5: an assumption ends"))'
expect 3 verify capped.jsonl
expect 0 play capped-livelock.alg -n 1 --script <(echo 'until 0 enter') --json
holds '.outcome == "ok"'
expect 3 play capped-livelock.alg -n 1 --script <(printf 'step 0\nroll 0\n')
says 'an assumption ends the execution'
expect 0 play capped-livelock.alg -n 1 --script <(printf 'step 0 3\nmemory\n')
says 'ghost Tries = 2'
sed 's/while tas(L)/while L/' capped-livelock.alg >reads.alg
for proof in rmr adaptive fences covering metasteps registers; do
  expect 3 construct $proof reads.alg -n 2
  says 'an assumption ends the execution'
done
expect 3 encode reads.alg -n 2
says 'an assumption ends the execution'
expect 3 sweep run reads.alg -n 2
says 'an assumption ends the execution'

# A cycle is still real if its ghosts recur later, or if no assumption depends on them.
sed 's/Tries + 1/(Tries + 1) % 7/' capped-livelock.alg >recurs.alg
sed 's/0\.\.200/int/; s/assume .*/assume p >= 0/' capped-livelock.alg >unrelated.alg
for lock in recurs.alg unrelated.alg; do
  expect 1 run $lock -n 2 -o real.jsonl
  expect 1 verify real.jsonl --json
  holds '.valid and .outcome == "no-progress"'
done
sed 's/0\.\.200/int/; s/< 200/< 10^9/' capped-livelock.alg >distant.alg
expect 3 run distant.alg -n 1
says 'an assumption may yet end that cycle'

expect 1 verify cycle-breaks-assumption.jsonl --json
holds '.outcome == "invalid" and (.message | contains("in its turn 2, a step of p0 breaks the assumption at f9.alg:7:5"))'
expect 0 trace cycle-breaks-assumption.jsonl
says 'Warning: this witness of f9 at N = 2 claims no-progress, but the cycle cannot repeat for ever'
! grep -q 'can repeat for ever\|Witness verified' out || fail "the trace vouches for the cycle"
expect 0 export cycle-breaks-assumption.jsonl --to csv --json
holds '.warning | contains("breaks the assumption")'
expect 0 view cycle-breaks-assumption.jsonl -o old.html --json
holds '.warning | contains("breaks the assumption")'
grep -q 'breaks the assumption' old.html || fail "the page has no warning"

# An assumption that lets nobody enter.
expect 0 hunt hunt-meets-assumption.alg -n 9 --cost steps --effort 10^5
says 'One passage can cost 8 in steps'
says 'let nobody enter'
for command in check place-fences 'worst --cost steps' 'hunt --effort 10^5'; do
  read -r -a words <<<"$command"
  expect 0 "${words[@]}" hunt-meets-assumption.alg -n 2 --json
  holds '.never_enter == [0, 1] and .assumed == ["hunt-meets-assumption.alg:7:5"]'
done
expect 0 report hunt-meets-assumption.alg -n 2 --effort 10^4 -o nobody.html
says 'Its assumption lets nobody enter at N = 2'
expect 0 sweep hunt hunt-meets-assumption.alg -n 2 --effort 10^4
says 'lets nobody enter'
expect 0 report capped-spins.alg -n 2 --effort 10^4 -o capped.html --json
holds '[.costs[] | select(.by == "hunt" and .measure == "dsm") | .assumed] == [true]'
printf 'algorithm t\nentry { assume p == 1 }\nexit { }\n' >one.alg
expect 0 check one.alg -n 2
says 'does p0 enter'
printf 'algorithm t\nentry { assume false }\nexit { }\n' >none.alg
for n in 2 9; do
  expect 0 hunt none.alg -n $n --effort 10^5
  says 'nobody enter'
done

# Ghosts' values.
expect 1 check ghost-bypass.alg -n 2 -o bypass.jsonl
says 'It read p1@3 = true and Over[1] = 1.'
expect 0 trace bypass.jsonl
says 'ghost Over[1] := 1'
expect 0 trace bypass.jsonl --cell Over --json
holds '[.steps[].ghosts] == [{"Over[1]": 1}]'
for format in svg tikz dot perfetto csv; do
  expect 0 export bypass.jsonl --to $format
  grep -q 'Over.*1.* :\?=.* 1' out || fail "$format does not show the ghost"
done
sed 's/min(3, \(.*\))/\1 + 3/' ghost-bypass.alg >overflow.alg
expect 1 check overflow.alg -n 2
says 'The ghost code read Over[1] = 0.'
