# The property `release`, the fences that it needs, and a verdict for each property.
source "$(dirname "$0")/lib.sh"
cp "$tests"/cases/*.alg .

expect 0 place-fences release-fence.alg -n 2 --memory pso -o fenced.alg --witnesses why --json
holds '.sets == [[4]] and .redundant == [] and .missing == []'
holds '.needs[0][0] | .site == "exit" and .outcome == "release-violated"'
cmp fenced.alg release-fence.alg || fail "-o changed a lock that has just the fence it needs"
expect 0 trace why-1-1.jsonl
says 'exit (its data stay buffered)'
expect 1 verify why-1-1.jsonl --json
holds '.valid and .outcome == "release-violated"'
expect 0 place-fences release-fence.alg -n 2 --json
holds '.sets == [[]] and .redundant == [5] and .left_out == []'
expect 0 place-fences release-fence.alg -n 2 --memory pso --property exclusion
says '`release` was left out'

# These lose a guarded datum, and the fence that is placed mends that.
for lock in ticket clh test-and-set; do
  sed "s/import ticket/import $lock/" guarded-ticket.alg >guarded.alg
  expect 1 check guarded.alg -n 2 --passages 2 --memory pso
  expect 0 check $lock -n 2 --passages 2 --memory pso
  says '`release` was left out'
  says 'is a full fence'
  expect 1 check $lock -n 2 --passages 2 --memory pso --property exclusion,release --json
  holds '.verdicts == {"exclusion": "holds", "release": "fails"} and .left_out == []'
  expect 0 place-fences $lock -n 2 --passages 2 --memory pso -o mended.alg
  says 'one is missing at the start of `exit`'
  sed 's/import ticket/import ".\/mended.alg"/' guarded-ticket.alg >guarded.alg
  expect 0 check guarded.alg -n 2 --passages 2 --memory pso
done

# The fence goes after the ghost code that belongs to the `exit` step.
cat >counted.alg <<'LOCK'
algorithm counted
shared Held: bool = false
ghost Inside: 0..1 = 0
invariant Inside == 1 => exists q in process: q@{entry, critical}
entry { await not tas(Held); Inside := 1 }
exit {
  Inside := 0
  Held := false
}
LOCK
expect 0 place-fences counted.alg -n 2 --memory pso --json
holds '.sets == [[7]] and .needs[0][0].site == "exit"'

# It does so too behind a label, local work or the file's own fence, and in a procedure.
for edit in 's/  Inside := 0/  top: Inside := 0/' 's/^exit {/exit { var x = p/' 's/^exit {/exit { fence/' \
  's/^exit {/procedure unlock() {/; $a exit { unlock() }'; do
  sed "$edit" counted.alg >moved.alg
  expect 0 place-fences moved.alg -n 2 --memory pso -o fenced.alg --json
  holds '.sets == [[7]]'
  expect 0 check fenced.alg -n 2 --memory pso --property exclusion,progress,release
done

# A fence can delay ghost code.
once=(-n 2 --property exclusion --passages 1)
expect 0 place-fences fence-delays-ghost.alg "${once[@]}" --json
holds '.sets == [[10]]'
sed 's/F\[p\] := true/&; fence/' fence-delays-ghost.alg >harmful.alg
expect 0 place-fences harmful.alg "${once[@]}" --json
holds '.sets == [[10]] and .harmful == [8] and .missing == [10]'
sed '/U\[p\] := true/d' fence-delays-ghost.alg >later.alg
expect 0 place-fences later.alg "${once[@]}" -o fenced.alg --json
holds '.sets == [[9]]'
expect 0 check fenced.alg "${once[@]}" --memory tso

# A fence of the file that follows no write of the file can still be the one that is needed.
printf 'module flags\nshared F[0..1]: bool = false\nprocedure set(i, v) { F[i] := v }\nfunction get(i) { return F[i] }\n' >flags.alg
printf 'algorithm t\nimport "./flags.alg" as M\nentry { M.set(p, true); fence; await not M.get(1 - p) }\nexit { M.set(p, false) }\n' >caller.alg
expect 0 place-fences caller.alg "${once[@]}" --json
holds '.sets == [] and .missing == [] and .redundant == []'
sed -i 's/ fence;//' caller.alg
expect 1 place-fences caller.alg "${once[@]}"
says 'Its imports may need some'

expect 1 check two-failures.alg -n 2 --property exclusion,progress,starvation,order --json
holds '.outcome == "starvation" and .verdicts == {"exclusion": "holds", "progress": "holds", "starvation": "fails", "order": "fails"}'
expect 1 check peterson-swapped -n 2 --json
holds '.verdicts == {"exclusion": "fails", "progress": "holds"}'
expect 1 check ghost-bypass.alg -n 2 --json
holds '.verdicts == {"exclusion": "unknown", "progress": "unknown"} and (.why_unknown.progress | contains("invariant"))'
expect 3 check ticket -n 2 --json
holds '.verdicts == {"exclusion": "unknown", "progress": "unknown"}'
