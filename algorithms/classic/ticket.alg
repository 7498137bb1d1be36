# The ticket lock: first come, first served, by fetch-and-add.
algorithm ticket

shared Next: int = 0
shared Serving: int = 0

private ticket = 0

entry {
  ticket := fetch_add(Next, 1)
  await Serving == ticket
}

exit {
  Serving := ticket + 1
  fence
}
