# A self-resettable fetch-and-φ primitive of rank RANK: bounded increment, or store.
#
# With PHI = cas2 it is the increment on 0..2, whose rank is 3. A lock may then invoke it as
# cas2(X, 0, 1, 1, 2), and take that back with cas2(X, 1, 2, 0, 1).
module primitive

param PHI: increment | store | cas2 = increment
param RANK: 2.. = 2 * N

# Values are numbered, so that they can index an array. Store writes (process, parity).
const BOTTOM = 0
const TOP = if PHI == store then 2 * PROCESSES else if PHI == cas2 then 2 else RANK - 1
type Vartype = 0..TOP

function phi(old, input) {
  return if PHI != store then max(0, min(TOP, old + input)) else input
}

# The input of a process's invocation number `counter`, and the input that takes it back.
function alpha(counter) { return if PHI != store then 1 else 1 + 2 * self + counter }
function beta() { return if PHI != store then -1 else BOTTOM }

# The inputs repeat, so the counter may too; that keeps the states finite.
function next(counter) { return if PHI != store then 0 else 1 - counter }

about { source = "Kim, sections 8.1 and 8.3" }
