# The ticket lock, with a claim that `growth` refutes.
algorithm false-claim
import ticket as Lock
entry { Lock.entry() }
exit { Lock.exit() }
about { cost = "cc-wb: log log N" }
