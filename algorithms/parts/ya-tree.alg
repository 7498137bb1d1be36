# A tree of ya-2 locks for a few virtual ids, as in `import ya-tree(N = 3) as Three`.
algorithm ya-tree

const L = ceil_log2(N)

import ya-2 as Node[1..2^L-1]

# A node with nobody on its right needs no lock.
function is_contested(h) { return p / 2^h * 2^h + 2^(h-1) < N }

entry {
  for h in 1..L {
    if is_contested(h) { Node[(2^L + p) / 2^h].entry(p / 2^(h-1) % 2) }
  }
}

exit {
  for h in L downto 1 {
    if is_contested(h) { Node[(2^L + p) / 2^h].exit(p / 2^(h-1) % 2) }
  }
}
