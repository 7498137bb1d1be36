# Limits, interrupts, and output that cannot be written.
source "$(dirname "$0")/lib.sh"

# The benchmark measures how closely the limits hold. Here `timeout` only guards against a hang.
"$tests/cases/make-awkward"
table=$(grep -v '^#' "$tests/cases/limits.txt")
while read -r name; do
  grep -qE "^[a-z]+ +$name( |$)" <<<"$table" || fail "tests/cases/limits.txt has no row for $name"
done < <("$binary" --manual | sed -n 's/^\.SS //p')
while read -r limit words; do
  case $limit in
    time) words+=" --timeout 0.2" wanted=3 ;;
    memory) words+=" --max-memory 60" wanted=3 ;;
    none) words+=" --timeout 100 --max-memory 1000" wanted=0 ;;
  esac
  last="adversary $words" status=0
  # shellcheck disable=SC2086
  timeout -s KILL 60 "$binary" $words --json >out 2>err </dev/null || status=$?
  [ $status = $wanted ] || fail "$last: exit status $status"
  holds ".outcome == \"$([ $wanted = 0 ] && echo ok || echo limit)\""
done <<<"$table"

expect 3 verify cut.jsonl --json
holds '.valid'
expect 3 check filter -n 7 --timeout 0.1 --json
holds '.bounds == ["--timeout was reached"] and .halted == .bounds[0]'
expect 3 sweep rmr yang-anderson test-and-set -n 4,2^22 --rounds 3 --max-memory 150 --json
holds '[.rows[].outcome] == ["ok", "limit", "ok", "limit"] and .rows[3].message == "--max-memory was reached"'
endless=(--max-steps 4000000000)  # Each such run would take hours.
expect 3 check filter -n 4 --max-steps 100
expect 3 construct rmr yang-anderson -n 2^25 --max-memory 100
says '--max-memory was reached'
expect 3 verify "$tests/samples/witness-v1.jsonl" --max-steps 5
expect 2 run burns -n 2 --timeout soon

# Waits until the program handles SIGINT, the second bit of the mask, and then sends it.
interrupt() {
  last="adversary $* (interrupted)"
  env --default-signal=INT "$binary" "$@" >out 2>err &  # A background job would ignore it.
  until [ "$(readlink /proc/$!/exe)" = "$binary" ] &&
    ((0x$(sed -n 's/^SigCgt:\s*//p' /proc/$!/status) & 2)); do sleep 0.02; done
  sleep 0.2
  kill -INT $!
  local status=0
  wait $! || status=$?
  [ $status = 3 ] || fail "$last: exit status $status"
}
interrupt construct rmr bakery -n 20000 "${endless[@]}" --rounds 100000 -o best.jsonl --json
holds '.halted == "the work was interrupted"'
expect 3 verify best.jsonl
interrupt sweep metasteps burns -n 2,11 --all -o rows.csv
says 'goes on from rows.csv.resume'
grep -q '^burns,2,ok' rows.csv
expect 2 sweep metasteps burns -n 2,3 --all -o rows.csv
says 'another sweep'

# A full disk: the old file stays, and nothing else is left.
mkdir small
echo old >small/w.jsonl
(ulimit -f 1; expect 2 run bakery -n 8 -o small/w.jsonl; says 'cannot write')
[ "$(ls small)" = w.jsonl ] && [ "$(<small/w.jsonl)" = old ] || fail "a half-written file was left"
expect 2 run bakery -n 2 -o /dev/full
for words in list --help "trace $tests/samples/witness-v1.jsonl"; do
  # shellcheck disable=SC2086
  ! "$binary" $words >/dev/full 2>err || fail "$words claims success on a full disk"
done
expect 0 run bakery -n 40 -o long.jsonl
! "$binary" trace long.jsonl --no-fold | true || fail "a closed pipe is taken for success"

expect 2 run burns -n 2^27
expect 2 run /dev/zero -n 2
expect 2 verify /dev/zero
printf 'algorithm t\nimport "/dev/zero" as Z\nentry { }\nexit { }\n' >device.alg
expect 2 run device.alg -n 2
printf 'algorithm t\nimport "./self.alg" as Z\nentry { }\nexit { }\n' >self.alg
expect 2 run self.alg -n 2
says 'cycle'
