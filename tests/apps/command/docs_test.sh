# Runs every `adversary` command that the README and the notes show, in order, page by page.
# A line that ends in "# exit status K" must end so, and any other with 0. One whose comment
# speaks of minutes is left out.
source "$(dirname "$0")/lib.sh"
root=$(realpath "$tests/..")
PATH=$(dirname "$binary"):$PATH

for page in "$root/README.md" "$root"/notes/*.md; do
  cd "$(mktemp -d "$scratch/page-XXXX")"
  ln -s "$root/tests" tests
  # A block that opens with "```alg NAME" is a file that the page goes on to use.
  awk '/^```alg / { file = $2; next } /^```/ { file = "" } file { print > file }' "$page"
  sed -n 's#^    \./bootstrap \(demo\|report\|hunt\)#    adversary \1#; s/^    \(adversary .*\)/\1/p' "$page" >commands
  while IFS= read -r line; do
    [[ $line != *'# '*minute* ]] || continue
    wanted=0 status=0
    [[ ! $line =~ exit\ status\ ([0-9]) ]] || wanted=${BASH_REMATCH[1]}
    bash -o pipefail -c "$line" >out 2>err </dev/null || status=$?
    [ $status = "$wanted" ] || fail "$(basename "$page"): $line: exit status $status"
  done <commands
  for link in $(grep -o '](\([a-z/.-]*\))' "$page" | tr -d '])('); do
    [ -e "$(dirname "$page")/$link" ] || fail "$(basename "$page") links to $link"
  done
done

adversary construct covering lamport-fast -n 16 -o picture.jsonl >out || true
adversary export picture.jsonl --to svg | cmp - "$root/notes/covering.svg" || fail "the README's picture is stale"
