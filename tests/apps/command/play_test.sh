# `play`, by script, by lines of JSON, and at a terminal.
source "$(dirname "$0")/lib.sh"
script() { printf '%s\n' "$@" >s.play; }

script '# Both pass the flags before either write is stored.' 'step 0 4' 'step p1 4   # so' '' 'until 0 enter' 'until 1 enter' 'step 0'
expect 1 play peterson-unfenced -n 2 --memory tso --script s.play -o w.jsonl --json
holds '.outcome == "exclusion-violated" and .events == 10'
expect 1 verify w.jsonl

# A witness goes on from any step, and comes out again as a script.
script 'commit 0' 'save again.play' 'save again.jsonl'
expect 0 play --load w.jsonl --at 6 --script s.play
expect 0 play peterson-unfenced -n 2 --memory tso --script again.play -o same.jsonl
cmp again.jsonl same.jsonl
expect 1 construct covering lamport-fast -n 16 -o safe.jsonl
script 'load safe.jsonl' 'save safe.play'
expect 1 play lamport-fast -n 16 --script s.play
expect 1 play lamport-fast -n 16 --memory safe --script safe.play
grep -q '^choose' safe.play

script 'until 0 enter' 'until 1 enter' 'erase 1' 'undo' 'undo' 'until 0 rem' 'note <b>done</b>'
expect 0 play peterson -n 2 --script s.play -o page.html
says 'p1 spins'
says 'by 1 process'
! grep -q '<b>done' page.html || fail "a note is not text"
printf '\xef\xbb\xbfuntil 0 rem\r\nuntil 1 rem\r\n' | expect 0 play peterson -n 2
says 'by 2 processes'

while IFS='|' read -r mistake message; do
  script 'until 0 enter' 'until 1 enter' "$mistake"
  rm -f none.jsonl
  expect 2 play peterson -n 2 --script s.play -o none.jsonl
  says "s.play:3: error: $message"
  [ ! -e none.jsonl ] || fail "a mistake left a witness"
done <<'END'
erase 0|p0 cannot be erased: p1 saw it at step 9, `read Flag[0] -> true`
stpe 0|there is no command `stpe`; did you mean `step`?
step|the form is `step P [TIMES]`
step 2|there is no p2
step 0 -1|expected a positive whole number
until 0 done|unknown name `done`
commit 0|p0 has no buffered write
choose 0 true|p0's step has no value to choose
undo 3|only 2 can be undone
load missing.jsonl|
save lock.alg|that is the name of a lock
END
expect 0 play choi -n 4 --param K=3 --script "$tests/cases/choi-line-8.play"
grep -qE '^  p0 +critical' out || fail "token 16 does not enter under the repair"
expect 1 play choi -n 4 --param K=3 --param PRINTED=line_8 --script "$tests/cases/choi-line-8.play" --json
holds '.outcome == "no-progress" and .crashed == [1, 2] and .victim == 0'
expect 1 verify "$tests/samples/choi-line-8.jsonl" --json
holds .valid
script 'until 0 rem 1000'
expect 3 play peterson -n 2 --script s.play --max-steps 50 --json
holds '.outcome == "limit" and .events == 50'

# Each line is answered before the next is read.
coproc "$binary" play peterson -n 2 --json
ask() { last=$1; echo "$1" >&"${COPROC[1]}"; read -r -t 20 answer <&"${COPROC[0]}"; echo "$answer" >out; }
ask 'step 0'
holds '.events == 1 and (.processes[0] | .poised.var == "Flag[0]" and .poised.line == 9 and .price["cc-wb"] == 1)'
ask 'nonsense'
holds '.outcome == "invalid" and .line == 2 and .events == 1'
ask ''
holds '.outcome == "ok"'
ask 'until 0 rem'
echo quit | "$binary" play peterson -n 2 --json >last
jq -se 'length == 1 and .[0].events == 0 and .[0].total_cost.steps == 0' last >/dev/null || fail "quit gives no report"
printf 'step 0\nseen\n' | expect 0 play peterson -n 2 --json
[ "$(wc -l <out)" = 2 ] || fail "there is not one answer for each line"

# Tab completes, and the arrow recalls the line. libedit never frees the name of a function.
{ sleep 1; printf 'ste\t0\n'; sleep 0.3; printf '\033[A\n'; sleep 0.3; printf 'quit\n'; } |
  env ASAN_OPTIONS=detect_leaks=0 TERM=xterm script -qec "'$binary' play peterson -n 2" /dev/null >out
says 'Witness verified: 2 steps'

# A saved script or page finds its lock from any folder, and prefers the one beside it.
mkdir near far
"$binary" show peterson >near/m.alg
"$binary" show burns >m.alg
(cd near && printf 'step 0\nsave m.play\nsave ../far/m.play\nsave ../far/m.html\n' | expect 0 play m.alg -n 2)
for saved in near/m.play far/m.play far/m.html; do
  expect 0 play --load "$saved" </dev/null
  says 'peterson, N = 2, atomic memory, after 1 steps'
done
expect 2 play --load near/m.play -n 3
says 'use --script'

# A cell that the lock lacks is warned of, and the process still runs.
for cell in 'flag[0]' 'Flag[7]' Flag; do
  echo "before 0 write $cell" | expect 0 play peterson -n 2
  says "warning: \`$cell\` is no cell"
  says 'did you mean `Flag['
done
script 'before 0 write Nope'
expect 0 play peterson -n 2 --script s.play --json
holds '(.warning | contains("`Nope` is no cell")) and .events > 3'
expect 0 play peterson -n 2 --json <s.play
holds '.warning | contains("`Nope` is no cell")'
echo 'before 0 write Flag[1]' | expect 0 play peterson -n 2 --json
holds 'has("warning") | not'

# Loading says what it does not take over from a witness.
expect 0 play --load "$tests/cases/cycle-breaks-assumption.jsonl" </dev/null
says 'are real, but the cycle cannot repeat for ever'
expect 1 check test-and-set -n 2 --memory pso --property release -o release.jsonl
expect 0 play --load release.jsonl </dev/null
says 'play does not look for release'
echo 'load release.jsonl' | expect 0 play peterson -n 2 --json
holds '.warning | contains("does not look for release")'
echo 'until 0 enter' | expect 0 play "$tests/cases/capped-livelock.alg" -n 2
says "for as long as the lock's assumptions allow"

# A primitive that waits for a write to its own cell is shown and priced as it will be taken.
printf 'algorithm t\nshared X: 0..2 = 0\nentry { X := 1; cas(X, 1, 2) }\nexit { }\n' >own-cell.alg
printf 'step 0 2\nshow 0\n' >own-cell.play
expect 0 play own-cell.alg -n 1 --memory tso --cost dsm --script own-cell.play
grep 'cas X -> 1' out | grep -v 'fails' | grep -q dsm || fail "the cas is shown as failing or as free"
