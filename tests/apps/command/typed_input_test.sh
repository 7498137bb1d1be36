# Scripts, lines of `play --json`, encodings and the values of options, as people type and save them.
source "$(dirname "$0")/lib.sh"
script() { printf '%s\n' "$@" >s.play; }
# plays_as WITNESS: the script gives that witness.
plays_as() { expect 0 play burns -n 3 --script s.play -o got.jsonl; cmp -s got.jsonl "$1" || fail "$(cat s.play)"; }

# Lines of JSON get the same answers in every encoding and with every line end.
printf 'step 0 2\n\nnote é\nuntil 1 rem\nnonsense\n' >lines
expect 0 play peterson -n 2 --json <lines
cp out answers
jq -se 'map(.outcome) == ["ok", "ok", "ok", "ok", "invalid"] and .[4].line == 5' answers >/dev/null
for encoding in UTF-8 UTF-16 UTF-16LE UTF-16BE UTF-32 UTF-32BE WINDOWS-1252; do
  for ends in 's/$//' 's/$/\r/' '-z s/\n/\r/g' '-z s/\n$//'; do
    # shellcheck disable=SC2086
    sed $ends lines | iconv -f UTF-8 -t $encoding | expect 0 play peterson -n 2 --json
    cmp -s out answers || fail "other answers for $encoding and $ends"
  done
done
coproc "$binary" play peterson -n 2 --json
for line in 'step 0\r\n' 'step 0\r' '\nstep 0\n'; do
  printf '%b' "$line" >&"${COPROC[1]}"
  read -r -t 20 answer <&"${COPROC[0]}" || fail "no answer to $line"
done
echo "$answer" >out
holds '.events == 3'
echo '{"step": 0}' | expect 0 play peterson -n 2 --json
holds '.message | contains("not JSON")'

script 'step 0 2' 'step 1' 'step 2' 'erase 0 1' 'before 2 write' 'until 2 rem'
expect 0 play burns -n 3 --script s.play -o plain.jsonl
script 'STEP P0 2' 'Step p1;' $'\tstep\xc2\xa02\xc2\xa0' 'erase 0,1# both' 'BEFORE 2 WRITE' $'until\xe2\x80\xaf2 Rem\x1a'
plays_as plain.jsonl
script 'step 0 2¹' 'step 1' 'step 2' 'erase p0, p1' 'show 0,1' 'before 2 write' 'until 2 rem'
plays_as plain.jsonl
script 'step 0, 1'
expect 2 play burns -n 3 --script s.play
says '`step` takes no list'

# `load` reads what `save` wrote, with its lock, memory and params, and all of a note.
export HOME=$scratch/home
mkdir home
script 'step 0 3' 'note round #1 --> <b>' 'step 1 2' 'save ~/a.play' 'save "b #2.JSONL" # both' 'save c#3.html' \
  'save “d e.txt”' 'save f.json' 'save x.svg' 'save x.csv' 'save x.tex' 'save x.dot'
expect 0 play choi -n 3 --param K=3 --memory tso --script s.play -o first.jsonl
grep -qF 'round #1 --> <b>' first.jsonl || fail "the note was cut"
! grep -qF -- '--> <b>' 'c#3.html' || fail "a note is not text"
cmp first.jsonl 'b #2.JSONL'
sed 's/$/\r/' home/a.play | iconv -t UTF-16 >windows.play
# shellcheck disable=SC2088
for file in '~/a.play' 'c#3.html' "'d e.txt'" 'd e.txt' windows.play '"b #2.JSONL"' f.json; do
  script 'step 1' "load $file"
  plays_as first.jsonl
done
expect 0 play --load='~/a.play' -o got.jsonl </dev/null
cmp got.jsonl first.jsonl
for file in home/a.play 'c#3.html' first.jsonl; do
  echo "load $file 4" | expect 0 play burns -n 3 --json
  holds '.events == 4'
done
printf 'load home/a.play\nundo\n' | expect 0 play burns -n 3 --json
jq -se 'map(.events) == [5, 3]' out >/dev/null || fail "a loaded script cannot be undone"
for pair in svg:svg csv:csv tex:tikz dot:dot; do
  expect 0 export first.jsonl --to "${pair#*:}" -o exported
  cmp exported "x.${pair%:*}"
done
printf 'step 0 2\nsave never.play\n' >bare.play
printf 'step 1\nload bare.play\n' | expect 0 play burns -n 3 --json
jq -se 'map(.events) == [1, 2]' out >/dev/null || fail "a script is not played from the start"
[ ! -e never.play ] || fail "loading a script wrote a file"
expect 2 play --load bare.play
says 'does not name its lock'

echo 'load circle.play' >circle.play
printf 'step 0\nstep 7\n' >wrong.play
echo '# adversary play gone.alg -n 2' >gone.play
echo '<html>' >other.html
while IFS='|' read -r mistake message; do
  printf 'step 0\n%s\n' "$mistake" | expect 0 play burns -n 3 --json
  says "$message"
  jq -se '.[1] | .outcome == "invalid" and .events == 1' out >/dev/null || fail "$mistake changed the game"
done <<'END'
load circle.play|cannot load another
load wrong.play|wrong.play:2: error: there is no p7
load gone.play|is a script for gone.alg
load other.html|without the commands
load x.svg|is a figure
load bare.play 3|has only 2 steps
load "bare.play" x|expected a number of steps
save x.png|writes no .png file
save ""|the form is
END

# An encoding that has been through an editor, a word processor or a change of line ends.
decodes() { expect 0 decode bakery -n 4 "$1" --json; holds '.order == [2, 0, 3, 1]'; }
for code in paper compact; do
  expect 0 encode bakery -n 4 --order '(2, 0, 3, 1)' --code $code -o packed --json
  cp out encoded
  jq -r .bits encoded | sed 's/..../& /g' | fold -w 40 | sed 's/$/\r/' >groups; decodes groups
  jq -r .bits encoded | sed 's/......../&_/g; s/.*/“&”/' >quoted; decodes quoted
  jq -r .text encoded | sed 's/\$/$\n/g; s/#/# /g' >columns; decodes columns
  LC_ALL=C sed '1s/$/\r/' packed >header; decodes header
  LC_ALL=C sed 's/$/\r/' packed >all; decodes all
  { printf '\xef\xbb\xbf'; cat packed; echo; } >edited; decodes edited
  head -c -2 header >short
  expect 1 decode bakery -n 4 short
  says 'saved as text'
done
expect 0 encode bakery -n 8 --seed 1 -o long --json
order=$(jq -c .order out)
[ "$(wc -l <long)" -gt 1 ] || fail "no byte of these bits is a line end"
LC_ALL=C sed 's/$/\r/' long >all
expect 0 decode bakery -n 8 all --json
holds ".order == $order"
iconv -f ISO-8859-1 -t UTF-16 packed >wide
expect 1 decode bakery -n 4 wide
says 'saved as text'
expect 1 decode bakery -n 4 encoded
says 'it is JSON'

# A witness that has been through a word processor, or through a tool that knows only floats.
expect 0 run peterson -n 2 -o w.jsonl
sed -E 's/(":[0-9]+)([,}])/\1.0\2/g' w.jsonl >floats.jsonl
expect 0 verify floats.jsonl
while IFS='|' read -r edit message; do
  sed "$edit" w.jsonl >edited.jsonl
  expect 1 verify edited.jsonl
  says "$message"
done <<'END'
1s/"n":2/"n":2.5/|"n" must be a whole number
1s/"n":2/"n":1e999/|too large
2s/"p"/“p”/|edited.jsonl:2: this is no JSON object; it has a curly quote
2s/:/:\xc2\xa0/|a special space
1s/"n":2/"n":NaN/|goes wrong at `NaN
END

# The values of options.
for steps in 1000 1,000 1_000 '1 000' 1e3 0.1E+4 '10**3' 10³ +1000 $'1000\r' $'\xc2\xa01000'; do
  echo 'until 0 rem 1000' | expect 3 play peterson -n 2 --max-steps "$steps" --script /dev/stdin --json
  holds '.events == 1000'
done
for steps in 1.000 1,00 0,100 1k 1e 1e-3 1.55e1 1e99 ''; do
  expect 2 run peterson -n 2 --max-steps "$steps"
done
expect 2 run burns -n 2,128
says '`adversary sweep` takes several'
expect 0 run choi -n 3 --param K=4 --param PRINTED=line_8 --memory tso-coalescing -o expected.jsonl
expect 0 run choi -n $'3\r' --param 'K = 2², PRINTED=line_8' --memory TSO_Coalescing -o got.jsonl \
  --timeout '1.5 min' --max-memory 1.5GB
cmp got.jsonl expected.jsonl
for setting in K 'K 3' =3 K==3 'K=3 4' K=3.5; do expect 2 run choi -n 3 --param "$setting"; done
expect 3 play peterson -n 2 --timeout 50ms --script <(echo 'until 0 rem 4000000000')
says '--timeout'
expect 2 run burns -n 2 --timeout 1,500
says 'a fraction with a point'
expect 2 run burns -n 2 --max-memory 4X
expect 0 sweep run burns -n $'2;\xc2\xa02²…2⁴' --json
holds '[.rows[].n] == [2, 4, 8, 16]'

# The hints for mistakes that people have made.
while IFS='|' read -r status lock hint; do
  expect "$status" check "$tests/cases/$lock.alg" -n 2
  says "$hint"
done <<'END'
2|await-cas|succeeded if `cas(X, 0, 1) == 0`
1|while-not-cas|warning: this loop goes on when `cas` succeeds
2|tilde|to flip every bit of x, write `(-1 - x)`
2|half-word|`fetch_phi(W, f, v)`
1|cell-argument|warning: `Held` goes by value
END

# Every option that takes a number reads all of its forms.
expect 0 sweep run ticket -n 1e1,1_000 --json
holds '[.rows[].n] == [10, 1000]'
same_as() { mv out first; expect 0 "$@"; cmp -s first out || fail "$last: another answer"; }
for number in 1e6 1_000_000 1,000,000; do
  expect 0 bound rmr -n "$number"
  same_as bound rmr -n 1000000
done
expect 0 bound rmr -n 1e300 --json
same_as bound rmr -n 10^300 --json
for rank in 1_000 1e3 10^3; do
  expect 0 encode bakery -n 7 --rank "$rank" -o rank.bits
  same_as encode bakery -n 7 --rank 1000 -o rank.bits
done
expect 2 encode bakery -n 7 --rank 2^99999 -o rank.bits
