# A one-time lock from one operation on a stack.
algorithm stack-lock

import rw-stack as Stack
import counter-lock(C = Stack) as Lock

entry { Lock.entry() }
exit { Lock.exit() }

about {
  source = "Ben-Baruch and Hendler, Algorithm 1"
  properties = "exclusion,progress,starvation"
  memory = "atomic,tso,tso-coalescing"
  cost = "critical: k"
  check = "-n 2"
}
