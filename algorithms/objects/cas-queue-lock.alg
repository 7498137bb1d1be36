# A one-time lock from one operation on a lock-free queue.
algorithm cas-queue-lock

import cas-queue as Queue
import counter-lock(C = Queue) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Ben-Baruch and Hendler, Algorithm 1"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing,regular"
  cost = "critical: k"
  check = "-n 4; -n 3"
}
