# Choi's k-exclusion: first in, first enabled, with O(log K) RMRs under the smart cache.
algorithm choi

param K: 1.. = 2
param WIDE = false  # The larger array of section 3.7.5, for caches that are not smart.
param PRINTED: nothing | wait_sets | line_8 | all = nothing  # Which of the faults to put back.
param WATCH = false  # Whether to hold the invariants below.
param STRICT = false  # Makes I6 and I7 speak of every second attempt. That is our guess, and false.
admits K

const BITS = ceil_log2(K)  # The text has one less.
const BLOCKS = if WIDE then (N - 1) / max(1, BITS) + 2 else (N - 1) / K + 1
const SLOTS = BLOCKS * K   # The paper's N.
# The printed 2k lets two stalled exits defeat both attempts of a third.
const SLACK = if PRINTED in {line_8, all} then 2 * K else K

shared Entry: 0.. = 0
shared Exit: 0.. = 0
shared A[i in 0..BLOCKS-1][0..K-1]: 0.. = if i == 0 then 1 else 0

ghost Last[process]: 0.. | nil = nil  # The t' of each process's latest exit.

function parse(t) { return (t / SLOTS + 1, t % SLOTS / K, t % K) }

function wait_set(j) {
  var all_w = if PRINTED in {wait_sets, all} then {K - 1} else {j, K - 1}
  for bit in 0..BITS-1 {
    var w = j / 2^(bit + 1) * 2^(bit + 1) + 2^bit
    if j <= w and w < K { all_w := all_w + {w} }
  }
  return all_w
}

function release_set(j) {
  var all_r = {}
  for bit in 0..BITS { all_r := all_r + {j / 2^bit * 2^bit} }
  return all_r
}

procedure update(u) {
     var (e, i, j) = parse(u)
  7: var a = A[i][j]
  8: if Exit <= u + SLACK and a < e {
  9:   cas(A[i][j], a, e)
     }
}

entry {
  1: var (e, i, j) = parse(fetch_add(Entry, 1))
     doorway
  2: await exists w in wait_set(j): A[i][w] >= e
}

exit {
  3: var t = fetch_add(Exit, 1) + K
  4: for r in release_set(t % K) + {-1} {
  5:   update(t - t % K + r)
  6:   update(t - t % K + r)
     }
  if WATCH { Last[p] := t }
}

# Our copy lacks the list of section 3.6, so these are our readings of what its proofs use. If one
# fails, that does not refute Choi's. Our t in the exit is t'.
function is_enabled(t) {
  var (e, i, j) = parse(t)
  return exists w in wait_set(j): A[i][w] >= e
}

function is_updated(u) {
  var (e, i, j) = parse(u)
  return A[i][j] >= e or A[i][K - 1] >= e
}

# The process is in its second attempt, and line 8 may still let that attempt through.
function tries_again(q) { return q@6 and (q@9 or Exit <= q.u + SLACK or STRICT) }

function how_many(waiting_too) {
  var count = 0
  for q in process {
    if q@{critical, 3} or (q@entry and not q@1 and (waiting_too or not q@2)) { count := count + 1 }
  }
  return count
}

invariant I1: WATCH => Entry == Exit + how_many(true)
invariant I2: WATCH => forall t in Exit+K..Exit+K+SLOTS: not is_enabled(t)
invariant I3: WATCH => how_many(false) <= K
invariant I4: WATCH => forall t in 0..Exit-1: is_enabled(t)
invariant I5: WATCH => forall q in process: q@6 and q@8 and Exit > q.u + SLACK => A[q.i][K - 1] >= q.e
invariant I6: WATCH => forall q, r in process:
  tries_again(q) and r@9 and r.i == q.i and r.j == q.j and r.a == A[r.i][r.j] => r.e >= q.e
invariant I7: WATCH => forall q in process:
  tries_again(q) and q@{8, 9} => A[q.i][q.j] == q.a or A[q.i][q.j] >= q.e
invariant I8: WATCH => forall q in process: q@{5, 6} =>
  forall r in release_set(q.t % K) + {-1}: r < q.r => is_updated(q.t - q.t % K + r)
invariant I9: WATCH => forall q in process: Last[q] != nil => is_updated(Last[q])
invariant I10: WATCH => forall q in process: Last[q] != nil => forall t in Last[q]-K..Last[q]: is_enabled(t)
invariant I11: WATCH => forall t in 1..Exit+K: is_enabled(t) => is_enabled(t - 1)

about {
  source = "Choi, section 2.3"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing,pso,regular,safe-overlap"
  cost = "cc-smart: log K [3.7.5]; amortized cc-wb with WIDE=true: log K [3.7.5];"
         "exit-steps: log K [3.7.2]; space: N + K [3.7.6];"
         "space with WIDE=true: N K / log K [3.7.6]"
  check = "-n 4 --passages 1; -n 3 --passages 2 --param WATCH=true; -n 3 --passages 2 --crashes 1;"
          "-n 3 --passages 1 --param K=3 --crashes 2; -n 3 --passages 1 --crashes 1"
}
