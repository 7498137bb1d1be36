# The memory model `pso-relaxed`, in every command that takes --memory.
source "$(dirname "$0")/lib.sh"
lock=$tests/cases/clh-relaxed-swap.alg
relaxed=(--memory pso-relaxed)

expect 0 check "$lock" -n 2 --memory pso --property exclusion --passages 2
says 'pso-relaxed'
expect 1 check "$lock" -n 2 "${relaxed[@]}" --property exclusion --json -o broken.jsonl
holds '.outcome == "exclusion-violated" and .memory == "pso-relaxed"'
expect 1 verify broken.jsonl
sed '1s/"pso-relaxed"/"pso"/' broken.jsonl >strict.jsonl
expect 1 verify strict.jsonl
says 'buffer is not empty'
for format in svg tikz csv; do expect 0 export broken.jsonl --to $format; done

expect 0 place-fences "$lock" -n 2 "${relaxed[@]}" --property exclusion --passages 2 -o fenced.alg
grep -B1 'swap(Tail' fenced.alg | grep -q 'Busy\[mine\] := true; fence' || fail "no fence before the swap"
expect 0 check fenced.alg -n 2 "${relaxed[@]}" --property exclusion --passages 2
says 'ARM and RISC-V also reorder reads'

expect 1 worst "$lock" -n 2 "${relaxed[@]}" --cost steps
expect 1 hunt "$lock" -n 3 "${relaxed[@]}" --effort 10^5
expect 1 run "$lock" -n 4 "${relaxed[@]}" --schedule random --passages 200
expect 0 worst fenced.alg -n 2 "${relaxed[@]}" --cost fences --json
holds '.maximum == 1'
expect 0 hunt fenced.alg -n 9 "${relaxed[@]}" --effort 10^6
expect 0 sweep run fenced.alg -n 2..4 "${relaxed[@]}"
expect 0 sweep hunt fenced.alg -n 2..3 "${relaxed[@]}" --effort 10^5
printf 'step 0\nstep 0\nstep 0\nstep 1\nstep 1\nstep 1\nstep 0\nstep 0\nstep 1\nstep 1\n' >script
expect 1 play "$lock" -n 2 "${relaxed[@]}" --script script

# An unlock by a primitive releases the data only where a primitive is a fence.
cat >swaps.alg <<'END'
algorithm swaps
shared Lock: bool = false
entry { while swap(Lock, true) { } }
exit { swap(Lock, false) }
END
expect 0 check swaps.alg -n 2 --memory pso --property release
expect 1 check swaps.alg -n 2 "${relaxed[@]}" --property release --json
holds '.outcome == "release-violated" and (.message | contains("has taken no fence, so"))'

# A primitive waits for a buffered write to its own cell, and for no other.
printf 'algorithm t\nshared X: 0..2 = 0\nshared Y: 0..2 = 0\nentry { X := 1; Y := 1; swap(Y, 2) }\nexit { }\n' >own.alg
printf 'step 0 4\n' >script
expect 2 play own.alg -n 1 "${relaxed[@]}" --script script
says 'waits for the buffered write to Y'
printf 'step 0 3\ncommit 0 Y\nstep 0\n' >script
expect 0 play own.alg -n 1 "${relaxed[@]}" --script script
