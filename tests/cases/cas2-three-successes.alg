# Even and odd processes undo each other's cas2, so in any order three succeed before the rest fail.
algorithm cas2-three-successes

shared X: 0..3 = 0
shared Held: bool = false

entry {
  if p % 2 == 0 { cas2(X, 0, 2, 1, 0) } else { cas2(X, 0, 1, 2, 0) }
  await not tas(Held)
}

exit { Held := false }
