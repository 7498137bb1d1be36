# Peterson's lock without its fences: it breaks exclusion under TSO.
algorithm peterson-unfenced
sides 2

shared Flag[0..1]: bool = false
shared Victim: 0..1 = 0

entry {
  Flag[p] := true
  Victim := p
  await not Flag[1 - p] or Victim != p
}

exit {
  Flag[p] := false
}

about {
  source = "After Peterson (1981)"
  finding = "exclusion-violated"
  exposed_by = "check peterson-unfenced -n 2 --memory tso"
}
