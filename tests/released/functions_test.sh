# The program of released functions compiles with additions to the headers, and not with a break. Its argument is the compiler.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
compiler=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# compiles SED: with the headers changed so. The headers themselves must stay sound.
compiles() {
  rm -rf adversary
  cp -r "$root/lib/include/adversary" .
  sed -i "$1" adversary/*.h
  ! diff -rq adversary "$root/lib/include/adversary" >/dev/null || { echo "FAILED: $1 changes nothing" >&2; exit 1; }
  ! "$compiler" -std=c++20 -fsyntax-only -I. "$root/tests/install/outside/released_functions.cpp" 2>errors || return 0
  ! grep -E '^(\./)?adversary/[a-z]+\.h:[0-9:]+ error' errors || { echo "FAILED: $1 spoils a header" >&2; exit 1; }
  return 1
}

compiles 's/^Confirmation verify(.*/& void added();/; s/^  std::uint32_t crashes = 0;/& int added = 0;/' ||
  { cat errors >&2; echo "FAILED: an addition is taken for a break" >&2; exit 1; }
while read -r change; do
  ! compiles "$change" || { echo "FAILED: this break goes unnoticed: $change" >&2; exit 1; }
done <<'CHANGES'
s/^Confirmation verify(.*/& Confirmation verify(std::string_view, const Limits\&);/
s/^Confirmation verify(.*/& Execution run(int, int, int, int);/
s/^Confirmation verify(.*/& Execution construct(const Lock\&);/
s/void crash(Process p)/void crash(Process p, bool restarts = false)/
s/std::size_t length() const/std::uint32_t length() const/
s/steps(std::size_t from = 0)/steps(std::size_t from)/
s/std::uint32_t contention = 0/std::uint64_t contention = 0/
CHANGES
