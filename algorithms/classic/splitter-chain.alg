# A one-shot adaptive lock: a walk through splitters, as long as the contention.
#
# The splitters form Moir and Anderson's grid. At most one process stops at each, and of k processes
# all stop within k splitters. Those that stop compete in a lopsided tree, in which the s-th splitter
# is O(log s) from the root, so a passage among k makes O(k) remote references if it does not wait.
# Splitters are never reset: later passages stay correct, but walk further, and at the edge of the
# grid they take a slot of their own.
algorithm splitter-chain

const S = N * (N + 1) / 2
const L = floor_log2(S + N)

type Direction = stop | right | down

import splitter as Grid[0..S-1]
# Peterson locks. Tree g serves the 2^g slots from 2^g - 1; node 0 joins it to the later trees.
shared Want[0..L][0..min(2^L, 2^44)-1][0..1]: bool = false
shared Turn[0..L][0..min(2^L, 2^44)-1]: 0..1 = 0

private leaf = 0

entry {
  leaf := S + p + 1
  var column = 0
  for depth in 0..N-1 {
    var s = depth * (depth + 1) / 2 + column
    var dir = Grid[s].visit()
    if dir == right { column := column + 1 }
    if dir == stop {
      leaf := s + 1
      break
    }
  }

  var tree = floor_log2(leaf)
  for h in 0..2*tree {
    var g = min(tree, 2 * tree - h)
    var node = leaf / 2^(h + 1)
    var side = leaf / 2^h % 2
    Want[g][node][side] := true
    Turn[g][node] := side
    fence
    await not Want[g][node][1 - side] or Turn[g][node] != side
  }
}

exit {
  var tree = floor_log2(leaf)
  for h in 2*tree downto 0 {
    Want[min(tree, 2 * tree - h)][leaf / 2^(h + 1)][leaf / 2^h % 2] := false
  }
  fence
}

about {
  source = "After Moir and Anderson (1995)"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: 1; critical: k"
  check = "-n 3 --passages 1; -n 2"
}
