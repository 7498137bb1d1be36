# A counter of reads and writes, behind an adaptive lock.
module rw-counter

import splitter-chain as Guard

shared Count: 0..N = 0

function fetch_and_increment() {
  Guard.entry()
  var value = Count
  Count := value + 1
  Guard.exit()
  return value
}
