# A sweep gives the same bytes on any number of threads and ranks.
source "$(dirname "$0")/lib.sh"

sweeps=("metasteps yang-anderson peterson-swapped -n 2..5 --all"
        "run giakkoupis-woelfel -n 2,3 --samples 1100 --json" "fences lamport-fast -n 2..9"
        "hunt burns -n 2,9,12 --effort 10^5")
for i in "${!sweeps[@]}"; do
  for threads in 1 3; do
    # shellcheck disable=SC2086
    "$binary" sweep ${sweeps[i]} --threads $threads -o "rows-$i-$threads.csv" >"out-$i-$threads" || [ $? = 1 ]
  done
  cmp "out-$i-1" "out-$i-3"
  cmp "rows-$i-1.csv" "rows-$i-3.csv"
done

ldd "$binary" >libraries
grep -q libmpi libraries && command -v mpirun >/dev/null || exit 77
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export ASAN_OPTIONS=detect_leaks=0  # Open MPI keeps what it allocates.
for i in "${!sweeps[@]}"; do
  # Both ranks are on this machine, and talk through shared memory.
  # shellcheck disable=SC2086
  mpirun -n 2 --oversubscribe --quiet --mca btl self,vader --mca plm_rsh_agent '' \
    "$binary" sweep ${sweeps[i]} -o ranks.csv >out 2>err || [ $? = 1 ] || fail "mpirun"
  cmp "out-$i-1" out || fail "two ranks give another report"
  cmp "rows-$i-1.csv" ranks.csv
done

# A rank that fails takes the others with it, and gives its own status.
echo damaged >ranks.csv.resume
status=0
timeout 100 mpirun -n 2 --oversubscribe --quiet --mca btl self,vader --mca plm_rsh_agent '' \
  "$binary" sweep run burns -n 2 -o ranks.csv >out 2>err || status=$?
[ $status = 2 ] || fail "mpirun: exit status $status"
