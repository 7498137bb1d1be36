# An active set of reads and writes, with O(k²) steps at total contention k.
#
# A process that joins for the first time walks through Moir and Anderson's grid of splitters, and
# keeps for good the one at which it stops. Each diagonal is marked before anybody uses it.
module active-set

type Direction = stop | right | down

import splitter as Grid[0..N-1][0..N-1]

shared Used[0..N-1]: bool = false
shared Member[0..N-1][0..N-1]: 0..N-1 | nil = nil

private place = nil

procedure join() {
  var (diagonal, column) = if place == nil then (0, 0) else place
  while place == nil {
    Used[diagonal] := true
    var dir = Grid[diagonal][column].visit()
    if dir == stop {
      place := (diagonal, column)
    } else {
      diagonal := diagonal + 1
      if dir == right { column := column + 1 }
    }
  }
  Member[diagonal][column] := p
}

procedure leave() {
  var (diagonal, column) = place
  Member[diagonal][column] := nil
}

function get_set() {
  var members = {}
  for diagonal in 0..N-1 {
    if not Used[diagonal] { break }
    for column in 0..diagonal {
      var q = Member[diagonal][column]
      if q != nil { members := members + {q} }
    }
  }
  return members
}
