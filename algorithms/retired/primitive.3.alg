# A self-resettable fetch-and-φ primitive of rank RANK: bounded increment, or store.
module primitive

param PHI: increment | store = increment
param RANK: 2.. = 2 * N

# Values are numbered, so that they can index an array. Store writes (process, parity).
const BOTTOM = 0
type Vartype = 0..(if PHI == increment then RANK - 1 else 2 * PROCESSES)

function phi(old, input) {
  return if PHI == increment then max(0, min(RANK - 1, old + input)) else input
}

# The input of a process's invocation number `counter`, and the input that takes it back.
function alpha(counter) { return if PHI == increment then 1 else 1 + 2 * self + counter }
function beta() { return if PHI == increment then -1 else BOTTOM }

# The inputs repeat, so the counter may too; that keeps the states finite.
function next(counter) { return if PHI == increment then 0 else 1 - counter }

about { source = "Kim, sections 8.1 and 8.3" }
