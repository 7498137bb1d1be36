# The usual lock-free counter: read, and compare-and-swap until that succeeds.
module cas-counter

shared Count: 0..N = 0

function fetch_and_increment() {
  loop {
    var seen = Count
    if cas(Count, seen, seen + 1) == seen { return seen }
  }
}
