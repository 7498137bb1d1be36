# Includes follow the table of notes/architecture.md, and the table has every folder.
source "$(dirname "$0")/lib.sh"
touch out err
root=$(realpath "$tests/..")

declare -A reach  # By row: the rows that it may include.
while IFS='|' read -r _ row _ uses _; do
  row=${row// /}
  reach[$row]=" "
  IFS=', ' read -ra used <<<"$uses"
  for other in "${used[@]}"; do
    [ -n "${reach[$other]:-}" ] || fail "$row uses $other, which is not above it"
    reach[$row]+="$other${reach[$other]}"
  done
  compgen -G "$root/$row" >/dev/null || fail "there is no folder $row"
done < <(sed -n '/^## Folders/,$p' "$root/notes/architecture.md" | grep -E '^\| (lib|constructions|algorithms|apps)')

# Sets `row` to the folder's own, or else to the one with a star.
find_row() {
  row=$1
  [ -n "${reach[$row]:-}" ] || row="${1%/*}/*"
  [ -n "${reach[$row]:-}" ] || fail "the table lacks $1"
}

while IFS=: read -r file header; do
  [ "${file%/*}" != "${header%/*}" ] || continue
  find_row "${header%/*}"
  needed=$row
  find_row "${file%/*}"
  [[ ${reach[$row]} == *" $needed "* ]] || fail "$file may not include $header"
done < <(cd "$root" && grep -r --include='*.h' --include='*.cpp' -E '^#include "(lib|constructions|algorithms|apps)/' \
  lib constructions algorithms apps | sed 's/#include "\(.*\)"/\1/')

! grep -rnE 'cost/(meter|cache_state|causes).h|machine/judge.h' "$root/lib/verify" || fail "the verifier uses the rules of the core"
