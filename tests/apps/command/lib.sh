# Shared by the command tests, which run in a scratch folder with the binary as $1.
set -euo pipefail
tests=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
binary=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() { echo "FAILED: $*" >&2; cat out err >&2; exit 1; }

# expect STATUS ARGS...: runs the command, with its output in the files out and err.
expect() {
  local wanted=$1 status=0
  shift
  last="adversary $*"
  "$binary" "$@" >out 2>err || status=$?
  [ "$status" = "$wanted" ] || fail "$last: exit status $status, not $wanted"
}
# holds FILTER: the output was one JSON object, for which the jq filter is true.
holds() { jq -se "length == 1 and (.[0] | $1)" out >/dev/null || fail "$last: $1"; }
# says TEXT: the output or the error output has the text.
says() { grep -qF -- "$1" out err || fail "$last: does not say: $1"; }
