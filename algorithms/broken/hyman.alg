# Hyman's simplification of Dekker's lock: it breaks exclusion.
algorithm hyman
sides 2

shared Want[0..1]: bool = false
shared Turn: 0..1 = 0

entry {
  Want[p] := true
  fence
  while Turn != p {
    await not Want[1 - p]
    Turn := p
    fence
  }
}

exit {
  Want[p] := false
  fence
}

about {
  source = "Hyman (1966)"
  finding = "exclusion-violated"
  exposed_by = "check hyman -n 2"
}
