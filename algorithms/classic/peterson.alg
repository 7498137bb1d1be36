# Peterson's lock for two processes.
algorithm peterson

shared Flag[0..1]: bool = false
shared Victim: 0..1 = 0

entry {
  Flag[p] := true
  Victim := p
  fence
  await not Flag[1 - p] or Victim != p
}

exit {
  Flag[p] := false
  fence
}
