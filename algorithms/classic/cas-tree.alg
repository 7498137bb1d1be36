# A tree of compare-and-swap locks of degree D.
algorithm cas-tree

param D = 4

shared Owner[1..max(1, ceil_log2(N))][0..N-1]: 0..N-1 | nil = nil

private height = 0

entry {
  height := 0
  while height == 0 or D^height < N {
    height := height + 1
    var node = p / D^height
    while cas(Owner[height][node], nil, p) != nil { await Owner[height][node] == nil }
  }
}

exit {
  for h in height downto 1 { Owner[h][p / D^h] := nil }
  fence
}

about {
  source = "Folklore"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: log N; dsm: unbounded"
  check = "-n 5 --param D=2; -n 4 --param D=2; -n 3"
}
