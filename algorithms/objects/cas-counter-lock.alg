# A one-time lock from one operation on a lock-free counter.
algorithm cas-counter-lock

import cas-counter as Counter
import counter-lock(C = Counter) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Ben-Baruch and Hendler, Algorithm 1"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing,regular"
  cost = "critical: k"
  check = "-n 4; -n 3"
}
