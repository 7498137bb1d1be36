# Kessels's lock for two processes, in which every bit has one writer.
algorithm kessels
sides 2

shared Want[0..1]: bool = false
shared Turn[0..1]: 0..1 = 0

entry {
  Want[p] := true
  fence
  var mine = (Turn[1 - p] + p) % 2
  Turn[p] := mine
  fence
  await not Want[1 - p] or mine != (Turn[1 - p] + p) % 2
}

exit {
  Want[p] := false
  fence
}

about {
  source = "Kessels (1982)"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: log N; dsm: unbounded"
  check = "-n 4; -n 3; -n 2"
}
