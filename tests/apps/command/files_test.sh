# Files as people save them, and their mistakes.
source "$(dirname "$0")/lib.sh"

expect 0 show lamport-fast
sed '1s/$/ Façade ¬/' out >plain.alg
expect 0 construct rmr plain.alg -n 8 -o plain.jsonl --json
cp out expected

same() { expect 0 construct rmr "$1" -n 8 --json; cmp -s out expected || fail "$1 gives another result"; }
mkdir 'dossier é'
for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32 WINDOWS-1252; do
  sed 's/$/\r/; s/not B/¬B/' plain.alg | iconv -f UTF-8 -t $encoding >"dossier é/my lock.alg"
  same "dossier é/my lock.alg"
done
{ printf '\xef\xbb\xbf'; sed 's/  /\t/g' plain.alg | head -c -1; } >marked.alg; same marked.alg
tr '\n' '\r' <plain.alg >mac.alg; same mac.alg
sed 's/!=/≠/; s/:=/←/; s/nil/⊥/g; s/N-1/N−1/; s/not B\[j\]/¬B[j] ∧ (1 ≤ 2 ∨ 1 ≥ 2)/; s/ /\xc2\xa0/g' plain.alg >pasted.alg
same pasted.alg

# Witnesses and encodings after an editor or jq.
opens() { expect 0 verify "$1" --json; holds '.cost.critical == 13'; }
jq . plain.jsonl >pretty.jsonl; opens pretty.jsonl
jq -s . plain.jsonl >slurped.json; opens slurped.json
tr '\n' '\r' <plain.jsonl >mac.jsonl; opens mac.jsonl
for encoding in UTF-16 WINDOWS-1252; do
  sed 's/$/\r/' plain.jsonl | iconv -f UTF-8 -t $encoding >saved.jsonl; opens saved.jsonl
done
expect 0 encode bakery -n 3 --order 2 0 1 --json
jq .text out | sed 's/$/\r/' | iconv -t UTF-16 >table.txt
expect 0 decode bakery -n 3 table.txt --json
holds '.order == [2, 0, 1]'
expect 0 verify "$tests/samples/witness-v1-imports.jsonl"

# A witness is complete in itself, and opens no other file.
printf 'module part\nshared X: int = 0\nprocedure put() { X := 1 }\n' >'dossier é/part.alg'
printf 'algorithm whole\nimport "part.alg" as P\nentry { P.put() }\nexit { }\n' >'dossier é/whole.alg'
expect 0 run 'dossier é/whole.alg' -n 1 -o whole.jsonl
expect 0 verify whole.jsonl
cp 'dossier é/part.alg' .
jq -c 'del(.imports)' whole.jsonl >bare.jsonl
expect 1 verify bare.jsonl
says 'no `./part.alg` to import'
expect 0 run giakkoupis-woelfel -n 2 --seed 5 -o coins.jsonl
sed 's/"coin_seed":"5"/"coin_seed":"7"/' coins.jsonl >other-coins.jsonl
expect 1 verify other-coins.jsonl
says 'the other side of this coin'

# Coins are fixed for the constructions.
printf 'algorithm coin\nimport burns as B\nentry { await flip(); B.entry() }\nexit { B.exit() }\n' >coin.alg
for construction in rmr adaptive covering fences metasteps; do
  expect 0 construct $construction coin.alg -n 4 --seed 3
done
expect 0 encode coin.alg -n 3 --order 1,2,0 --seed 3 -o coin.bits
expect 0 decode coin.alg -n 3 --seed 3 coin.bits

expect 2 encode bakery -n 3 --order 1,2,3
says 'starts at 1'
expect 2 construct rmr bakery -n 4 --tactcs paper
says 'did you mean `--tactics`?'
expect 2 construct rmr bakery -n 4 --tactics papr
says 'did you mean `paper`?'
expect 2 constrct rmr bakery -n 4
says 'did you mean `construct`?'
expect 2 construct fence bakery -n 4
says 'did you mean `fences`?'
expect 2 run bakery -n 2..8
says '`adversary sweep` takes several'
expect 0 sweep run burns -n 2 3 2^2..2^3 --json
holds '[.rows[].n] == [2, 3, 4, 8]'

expect 0 --version
says 'adversary 0.'
expect 0 --help
for subcommand in $(sed -n '/^Subcommands/,/^$/s/^  \([a-z]\+\) .*/\1/p' out) 'construct fences' 'sweep run'; do
  # shellcheck disable=SC2086
  expect 0 $subcommand --help
  says "  adversary ${subcommand}"
done
