# An atomic bit from safe ones, for one writer and one reader at a time; after Tromp.
module atomic-bit

shared V: bool = false
shared W: bool = false     # The writer makes these two differ after a change,
shared R: bool = false     # and the reader makes them equal.
shared Last: bool = false  # The reader's own.

procedure change() {
  V := not V
  fence
  if W == R {
    W := not W
    fence
  }
}

function written() { return V }  # For the writer.

function read() {
  if W == R { return Last }
  var x = V
  if W != R {
    R := not R
    fence
  }
  Last := V
  fence
  if W == R { return Last }
  Last := V
  fence
  return x
}
