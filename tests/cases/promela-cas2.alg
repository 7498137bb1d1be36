# The operands of cas2 are constants, named constants and computed values.
algorithm promela-cas2

type State = FREE | BUSY
shared X: 0..N-1 | State = FREE

entry {
  await cas2(X, FREE, p, p, BUSY) == FREE
  assert cas2(X, FREE, p, FREE, BUSY) == p
}

exit { assert cas2(X, FREE, BUSY, BUSY, FREE) == BUSY }
