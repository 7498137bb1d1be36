# A lock of a user, saved with CRLF.
algorithm own
sides 2
import "own-part.alg" as Part
import ya-2 as Lock
entry { Lock.entry(p); Part.count() }
exit { Lock.exit(p) }
