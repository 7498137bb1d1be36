source "$(dirname "$0")/lib.sh"

expect 0 construct fences lamport-fast -n 64 --audit -o fences.jsonl --json
holds '.cost.fences == 4 and .solo.fences == 3 and .contention == 2 and .memory == "tso"'
holds '[.rounds[0].phases[].phase] == ["read", "write", "regularization"] and .guarantee == 0'
holds '[.adaptivity[].fences] == [3, 4]'
expect 0 verify fences.jsonl
expect 0 construct fences splitter-chain -n 8
says 'this is an x86 execution'
expect 1 construct fences peterson-unfenced -n 2 --json
holds '.outcome == "exclusion-violated"'
expect 2 construct fences ticket -n 2
expect 0 bound fences -n 2^56 -f linear --json
holds '.guarantee == 2 and .survivors == 2'
expect 0 bound fences -k 1 -f exponential --json
holds '.n == 1099511627776'
expect 2 bound fences -n 8 -f cubic

expect 1 construct covering lamport-fast -n 16 --audit -o covering.jsonl --json
holds '.outcome == "exclusion-violated" and .contention == 3 and .memory == "safe"'
expect 1 verify covering.jsonl --json
holds '.valid'
expect 0 construct covering burns -n 32 --json
holds '.distinct == 32 and .cost.distinct == 32 and .guarantee == 1'
expect 2 construct covering test-and-set -n 4
expect 0 bound covering -n 10^100 --json
holds '.guarantee > 5'
expect 0 sweep fences splitter-chain -n 2^2..2^7 --json
holds '.fits[0].growth == "n"'
