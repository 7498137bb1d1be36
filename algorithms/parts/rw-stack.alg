# A stack that starts as N, ..., 1, 0, of reads and writes, behind an adaptive lock.
module rw-stack

import splitter-chain as Guard

shared Items[i in 0..N]: 0..N = N - i
shared Top: 0..N = N

function pop() {
  Guard.entry()
  var top = Top
  var value = Items[top]
  Top := top - 1
  Guard.exit()
  return value
}

function fetch_and_increment() { return pop() }
