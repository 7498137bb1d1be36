# A queue of distinct numbers below SIZE, for use by one process at a time. Each operation is O(1).
module serial-queue

param SIZE = N
param FIRST = SIZE  # At the start it holds FIRST, ..., SIZE - 1.

# A ring through the head, SIZE. Next is nil for a number that is not in the queue.
shared Next[i in 0..SIZE]: 0..SIZE | nil = if i < FIRST then nil else if i < SIZE then i + 1 else FIRST
shared Prev[i in 0..SIZE]: 0..SIZE = if i <= FIRST then SIZE else i - 1

# It ignores a number that is already queued.
procedure enqueue(i) {
  if Next[i] != nil { return }
  var last = Prev[SIZE]
  Next[last] := i
  Prev[i] := last
  Next[i] := SIZE
  Prev[SIZE] := i
  fence
}

# Returns whether it was there.
function remove(i) {
  var after = Next[i]
  if after == nil { return false }
  var before = Prev[i]
  Next[before] := after
  Prev[after] := before
  Next[i] := nil
  Prev[i] := SIZE
  fence
  return true
}

function dequeue() {
  var first = Next[SIZE]
  if first == SIZE { return nil }
  remove(first)
  return first
}

procedure move_to_tail(i) {
  if remove(i) { enqueue(i) }
}

about { source = "Kim, sections 4.1.4 and 8.3.1" }
