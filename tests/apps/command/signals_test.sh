# No signal leaves a draft behind, and one that is inherited as ignored stays ignored.
source "$(dirname "$0")/lib.sh"
ulimit -c 0

# ends_with STATUS: of the background job.
ends_with() {
  local status=0
  wait $! 2>/dev/null || status=$?
  [ $status = "$1" ] || fail "$last: exit status $status, not $1"
}

# The draft's name is known in advance. As a pipe that is not read, it holds the program in mid-write.
mkdir folder
echo old >folder/w.jsonl
mkfifo lock.alg
for signal in HUP QUIT USR1 XCPU; do
  last="SIG$signal during a write"
  env --default-signal "$binary" run lock.alg -n 40 -o folder/w.jsonl >out 2>err &
  exec 3>lock.alg  # This returns when the program reads its lock, after it has tried the output.
  mkfifo folder/.adversary-$!.part
  "$binary" show bakery >&3
  exec 3>&-
  exec 4<>folder/.adversary-$!.part
  read -rt 60 _ <&4 || fail "$last: the draft is not written"
  kill -$signal $!
  ends_with $((128 + $(kill -l $signal)))
  exec 4<&-
  [ "$(ls -A folder)" = w.jsonl ] && [ "$(<folder/w.jsonl)" = old ] || fail "$last: left $(ls -A folder)"
done

for signal in INT HUP TERM; do
  last="an ignored SIG$signal"
  env --ignore-signal=$signal "$binary" run lock.alg -n 2 --json >out 2>err &
  exec 3>lock.alg
  kill -$signal $!
  "$binary" show burns >&3
  exec 3>&-
  ends_with 0
  holds '.outcome == "ok"'
done

# The default limit on memory is shared among the ranks of a node.
OMPI_COMM_WORLD_LOCAL_SIZE=100000000 expect 3 check filter -n 7 --timeout 60 --json
holds '.halted == "--max-memory was reached"'
OMPI_COMM_WORLD_LOCAL_SIZE=100000000 expect 0 run burns -n 64 --max-memory 1000
