# A one-time lock from one operation on a lock-free stack.
algorithm cas-stack-lock

import cas-stack as Stack
import counter-lock(C = Stack) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Ben-Baruch and Hendler, Algorithm 1"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing,regular"
  cost = "critical: k"
  check = "-n 4; -n 3"
}
