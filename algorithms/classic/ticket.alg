# The ticket lock: first come, first served, by fetch-and-add.
algorithm ticket

shared Next: int = 0
shared Serving: int = 0

private ticket = 0

entry {
  ticket := fetch_add(Next, 1)
  doorway
  await Serving == ticket
}

exit {
  Serving := ticket + 1
  fence
}

about {
  source = "Folklore"
  properties = "exclusion,progress,starvation,order"
  memory = "atomic,tso,tso-coalescing"
  cost = "cc-wb: N; dsm: unbounded"
  check = "-n 5 --passages 2; -n 4 --passages 2; -n 3 --passages 2"
}
