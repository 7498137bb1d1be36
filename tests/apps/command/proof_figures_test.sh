# `export --part proof`. tex_test.sh compiles the TikZ.
source "$(dirname "$0")/lib.sh"

proof() { expect 0 export "$1" --part proof --to svg "${@:2}"; }
lacks() { ! grep -qF -- "$1" out || fail "$last: says: $1"; }
# has COUNT PATTERN: so many lines of the output match.
has() { [ "$(grep -cE -- "$2" out)" = "$1" ] || fail "$last: not $1 of: $2"; }
# sum FILE FILTER: adds up the jq filter's numbers over the lines of a witness.
sum() { jq -s "[.[] | $2] | add" "$1"; }
cross='stroke="#1A1A1A" stroke-width="0.9"'
triangle='Z" fill="#009E73"'

# Each erased process has a cross and an arc, and the legend has one more of each.
expect 0 construct rmr yang-anderson -n 16 -o rmr.jsonl
proof rmr.jsonl
has $((2 * ($(sum rmr.jsonl .erased) + 1))) "$cross"
has "$(sum rmr.jsonl 'select(.edges > 0) | 1')" '[0-9] independent<'
says '>8 of 16 independent<'
says '>write T[1]<'
proof rmr.jsonl --round 2
says '>16 → 8, write T[·]<'
lacks 'Round 1'
lacks 'Round 3'
lacks 'Ending'
expect 0 export rmr.jsonl --to svg --part execution
mv out execution.svg
expect 0 export rmr.jsonl --to svg
cmp out execution.svg

# The survivor of the ending and the legend each add a triangle.
expect 0 construct adaptive lamport-fast -n 8 -o adaptive.jsonl
proof adaptive.jsonl
has $(($(sum adaptive.jsonl .rolled_forward) + 2)) "$triangle"

expect 0 construct rmr yang-anderson -n 1024 -o large.jsonl
proof large.jsonl --page 1
says '>512 conflicts, 512 erased<'

# The buffers and the fence are set here, so that their picture is known.
expect 0 construct fences splitter-chain -n 4 -o fences.jsonl
jq -c 'del(.buffers, .fenced)' fences.jsonl >old.jsonl
proof old.jsonl
says '>Round 2, regularization<'
lacks '>fence<'
lacks 'log scale'
jq -c 'if .note and .round == 1 and .phase == "write" then
  .buffers = [{process: 0, cells: ["A", "B", "C", "D", "E", "F"]}, {process: 2, cells: ["Z"]}]
  | .fenced = true else . end' old.jsonl >buffers.jsonl
proof buffers.jsonl
has 5 '>(A|B|C|\+3|Z)<'
has 5 'stroke-width="2.4"'

expect 1 construct covering lamport-fast -n 16 -o covering.jsonl
proof covering.jsonl
says 'the stalled writers and the cells that they cover'
has 1 '>X<'
# A writer that the execution does not need has its cell only in a note.
expect 0 construct covering dijkstra -n 8 -o solo.jsonl
jq -c 'del(.covers)' solo.jsonl >unnamed.jsonl
proof unnamed.jsonl
says 'does not name the cells'
jq -c 'if .stalled_processes then .covers = [{process: .stalled_processes[0], var: "Z"}] else . end' \
  solo.jsonl >named.jsonl
proof named.jsonl
has 1 '>Z<'
expect 0 construct registers burns -n 5 -o registers.jsonl
proof registers.jsonl
has 5 '>Want\[[0-4]\]<'

# The table has the entries of the encoding, column by column.
expect 0 construct metasteps lamport-fast -n 3 --order 2,0,1 -o metasteps.jsonl
expect 0 encode lamport-fast -n 3 --order 2,0,1 --json
jq -r .text out | tr '#$' '\n\n' | grep . >entries
proof metasteps.jsonl
sed -n 's/.*font-size="6" text-anchor="start"[^>]*>\(.*\)<.*/\1/p' out | cmp - entries || fail "the table"
says '>write X +2<'

# A user's notes are in both figures, as text, even if no step follows them.
printf '%s\n' 'step 0 2' 'step 1 2' 'note <b> & é' 'erase 1' 'note p1 is gone' 'note last words' >own.play
expect 0 play lamport-fast -n 3 --script own.play -o own.jsonl
for part in proof execution; do
  expect 0 export own.jsonl --to svg --part $part
  says '&#60;b&#62; &#38; é<'
  says 'p1 is gone<'
  says 'last words<'
done

expect 0 run mcs -n 2 -o run.jsonl
expect 2 export run.jsonl --part proof --to svg -o refused.svg
says 'has no proof to draw'
[ ! -e refused.svg ] || fail "a refused export leaves a file"
for format in dot perfetto csv promela; do
  expect 2 export rmr.jsonl --part proof --to $format
  says "$format has no picture of a proof"
done
expect 2 export rmr.jsonl --part proof --to svg --round 99
says 'no such round'
expect 2 export metasteps.jsonl --part proof --to svg --round 1
says 'has no rounds'
expect 2 export rmr.jsonl --part proof --to svg --process 0
says '--process applies to the execution'
expect 2 export rmr.jsonl --part proof --to svg --page 9

# Nothing verifies notes, so any key may hold anything.
for witness in rmr buffers covering metasteps; do
  for junk in null -1 1e300 9007199254740991 '"x"' '[[0, 0], [1, 99], [], 7, {}]' '[range(300)]' \
    '[{"process": 99, "cells": 3, "cliques": [[5, 5], [1, 99]], "edges": [[0, 77], [1]]}]'; do
    for parity in 0 1; do
      jq -c --argjson parity $parity "if .note then with_entries(
        if .key != \"note\" and (.key | length) % 2 == \$parity then .value = $junk else . end)
        else . end" $witness.jsonl >junk.jsonl
      proof junk.jsonl
      says '</svg>'
      ! grep -qE '[" ML-](nan|inf)' out || fail "$witness with $junk has a coordinate that is no number"
    done
  done
done
jq -c 'if .note == "ending" then range(1500) | {note: "round", round: ., active_processes: [.]} else . end' \
  rmr.jsonl >endless.jsonl
proof endless.jsonl
says 'more stages are left out'
