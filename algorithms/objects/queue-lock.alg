# A one-time lock from one operation on a queue.
algorithm queue-lock

import rw-queue as Queue
import counter-lock(C = Queue) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Ben-Baruch and Hendler, Algorithm 1"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "critical: k"
  check = "-n 2"
}
