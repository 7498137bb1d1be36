# The numbering of a tree of degree about √(log N), with the root as node 1 on level 1.
module wide-tree

# The printed √(log N) is 1 for N < 16, which gives no tree.
const M = max(2, floor_sqrt(ceil_log2(N)))
const MAX_LEVEL = 1 + max(1, ceil_log(M, N))
const MAX_NODE = (M^MAX_LEVEL - 1) / (M - 1)

function node(lev) { return (M^(lev - 1) - 1) / (M - 1) + 1 + self / M^(MAX_LEVEL - lev) }
function first_child(n) { return M * (n - 1) + 2 }
function last_child(n) { return M * n + 1 }

about { source = "Kim, Figure 8.6" }
