# Choy and Singh's lock, unbounded version: elections through a chain of filters.
algorithm choy-singh

shared Entry: 0.. = 0
# The fields of the filters A[0], A[1], ...
shared turn[0..]: 0..N-1 = 0
shared b[0..]: bool = false
shared c[0..]: bool = false

private curr = 0

entry {
  2:  var elected = false
  3:  while not elected {
  4:    var lentry = Entry
        curr := lentry
  5:    while not elected and Entry == lentry {
  6:      turn[curr] := p
          fence
  7:      await not b[curr] or Entry != lentry
  9:      if Entry == lentry {
  10:       b[curr] := true
            fence
  11:       if turn[curr] != p {
  12:         c[curr] := true
  13:         b[curr] := false
              fence
  14:         await Entry != lentry
            } else {
  15:         if curr > lentry and not c[curr - 1] {  # Our copy lacks the `not`.
  16:           elected := true
              } else {
  17:           curr := curr + 1
              }
            }
          }
        }
      }
}

exit {
  19: Entry := curr + 1
      fence
}

about {
  source = "Kim, Figure 2.6(b)"
  properties = "exclusion,progress"
  memory = "atomic,tso,tso-coalescing"
  cost = "solo steps: 1; dsm: unbounded"
  check = "-n 3 --passages 1; -n 2 --passages 2"
}
