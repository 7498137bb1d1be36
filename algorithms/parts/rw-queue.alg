# A queue that starts as 0, 1, ..., N, of reads and writes, behind an adaptive lock.
module rw-queue

import splitter-chain as Guard

shared Items[i in 0..N]: 0..N = i
shared Head: 0..N = 0

function dequeue() {
  Guard.entry()
  var head = Head
  var value = Items[head]
  Head := head + 1
  Guard.exit()
  return value
}

function fetch_and_increment() { return dequeue() }
