# Includes follow the layers of notes/architecture.md.
source "$(dirname "$0")/lib.sh"
touch out err

# may_use FOLDER PATTERN: its sources include only itself and the folders that match.
may_use() {
  ! grep -rn '^#include "' "$tests/../$1" --include='*.h' --include='*.cpp' |
    grep -Ev "#include \"(($1|$2)/|[a-z_]+\.inc)" || fail "$1 reaches outside its layers"
}
may_use lib/language lib/language
may_use lib/math lib/math
may_use lib/machine lib/language
may_use lib/cost 'lib/(language|machine)'
may_use lib/execution 'lib/(language|machine|cost|math)'
may_use lib/verify 'lib/(language|machine|cost|execution)'
may_use lib/explore 'lib/(language|machine|cost|execution)'
may_use lib/report 'lib/(language|machine|cost|execution|verify|math)'
may_use algorithms lib
may_use constructions 'lib|algorithms'
# The checker counts with its own code.
! grep -rn 'cost/meter.h' "$tests/../lib/verify" || fail "the verifier uses the meter"
