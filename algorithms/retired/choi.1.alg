# Choi's k-exclusion: first in, first enabled, with O(log K) RMRs under the smart cache.
algorithm choi

param K: 1.. = 2
param WIDE = false  # The larger array of section 3.7.5, for caches that are not smart.
param PRINTED: nothing | wait_sets | line_8 | all = nothing  # Which of the faults to put back.
admits K

const BITS = ceil_log2(K)  # The text has one less.
const BLOCKS = if WIDE then (N - 1) / max(1, BITS) + 2 else (N - 1) / K + 1
const SLOTS = BLOCKS * K   # The paper's N.
# The printed 2k lets two stalled exits defeat both attempts of a third.
const SLACK = if PRINTED in {line_8, all} then 2 * K else K

shared Entry: 0.. = 0
shared Exit: 0.. = 0
shared A[i in 0..BLOCKS-1][0..K-1]: 0.. = if i == 0 then 1 else 0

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
     loop {
       for w in wait_set(j) {
  2:     if A[i][w] >= e { return }
       }
     }
}

exit {
  3: var t = fetch_add(Exit, 1) + K
  4: for r in release_set(t % K) + {-1} {
  5:   update(t - t % K + r)
  6:   update(t - t % K + r)
     }
}

about {
  source = "Choi, section 2.3"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing"
  cost = "cc-smart: log K; amortized cc-wb: log K"
  check = "-n 3 --passages 2 --crashes 1; -n 3 --passages 1 --param K=3 --crashes 2; -n 3 --passages 1 --crashes 1"
}
