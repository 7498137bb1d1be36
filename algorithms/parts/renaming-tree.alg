# Statements 1 to 14 of Kim's adaptive locks, which differ only in their splitters.
algorithm renaming-tree

param L = ceil_log2(N)  # The depth of the renaming tree.
const T = 2^(L + 1) - 1

type Dtype = left | right | stop
type Ptype = (node: 1..T, dir: Dtype)

uses AcquireNode
uses ReleaseNode
uses ClearNode
uses Overflow
import ya-tree(N = 3) as Three[1..T]
import ya-2 as Two

private level = 0
private path[0..L] = nil

function side(dir) { return if dir == left then 0 else if dir == right then 1 else 2 }

entry {
  1:  var node = 1
      level := 0
      repeat {
  2:    var dir = AcquireNode(node)
  3:    path[level] := (node, dir)
        if dir == stop { break }
        level := level + 1
        node := 2 * node + side(dir)
      } until level > L
      if level <= L {
        for j in level downto 0 {
  4:      Three[path[j].node].entry(side(path[j].dir))
        }
  5:    Two.entry(0)
      } else {
  6:    Overflow.entry()
  7:    Two.entry(1)
      }
}

exit {
      for j in min(level, L) downto 0 {
  9:    ReleaseNode(path[j].node, path[j].dir)
      }
      if level <= L {
  10:   Two.exit(0)
        for j in 0..level {
  11:     Three[path[j].node].exit(side(path[j].dir))
        }
  12:   ClearNode(path[level].node)
      } else {
  13:   Two.exit(1)
  14:   Overflow.exit()
      }
      for j in 0..min(level, L) { path[j] := nil }  # Fewer states to search.
}

about { source = "Kim, Figure 4.5" }
