source "$(dirname "$0")/lib.sh"

expect 0 bound adaptive -k 2 --json
holds '.n == 262144 and .least'
expect 0 bound adaptive -n 2^18 --json
holds '.guarantee == 2'
expect 0 bound adaptive -n 35
says 'nothing below N = 36'
expect 0 bound adaptive -k 64 --json
holds '.n == "132^(2^65 - 2)"'

expect 0 bound rmr -k 20 --json
expect 0 bound rmr -n "$(jq -r .n out)" --json
holds '.guarantee == 20'
expect 0 bound rmr -k 10^30 --json
holds '.least == false'

expect 0 bound metasteps -n 4096 --json
holds '.log2_factorial == 43251 and .guarantee == ((43251 - .b * 4096) / .a | ceil)'

expect 3 bound rmr -n 10^99999999999 --json
holds '.outcome == "limit"'
expect 2 bound rmr
expect 2 bound rmr -n 4 -k 4
expect 2 bound rmr -n 0
expect 2 bound rmr -k many
expect 2 bound nothing -n 4
