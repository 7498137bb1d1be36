# A one-time lock from one operation on a counter.
#
# For an object of your own, write a module with a function fetch_and_increment(), and import this
# lock with it as C, as queue-lock does.
algorithm counter-lock
passages 1

import rw-counter as C

shared release[i in 0..N]: 0..1 = if i == 0 then 1 else 0
shared waiting[0..N]: 0..N-1 | nil = nil
shared spin[q in 0..N-1]: 0..1 = 0 at q

private v = 0

entry {
  1: v := C.fetch_and_increment()
  2: waiting[v] := p
     fence
  3: if release[v] == 0 {
  4:   await spin[p] == 1
     }
}

exit {
  5: release[v + 1] := 1
     fence
  6: var q = waiting[v + 1]
  7: if q != nil {
  8:   spin[q] := 1
       fence
     }
}

about {
  source = "Ben-Baruch and Hendler, Algorithm 1"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "critical: k"
  check = "-n 2"
}
