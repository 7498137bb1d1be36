# What a script could rely on in the result of a command, and how a later release can break it.

# The items of an array share a path, as in `.rows[].n`.
def typed_paths($path):
  {path: $path, type: type},
  (objects | to_entries[] | .key as $key | .value | typed_paths("\($path).\($key)")),
  (arrays[] | typed_paths("\($path)[]"));

def paths_by_type:
  [.[] | typed_paths("") | select(.path != "")] | group_by(.type) | map({key: .[0].type, value: (map(.path) | unique)}) | from_entries;

# An option that takes a value keeps the word VALUE.
def flags_in_help:
  [split("\n")[] | capture("^  (?<names>-[^ ]+)(?<value> VALUE)?") | (.names | split(",")[]) + (.value // "")];

def describe($command; $status; $out; $heading):
  {command: $command, status: $status}
  + if $command | endswith("--help") then {flags: ($out | flags_in_help)}
    elif $command == "--manual" then {subcommands: [$out | split("\n")[] | select(startswith(".SS "))[4:]]}
    elif $command | contains("--json") then
      [$out | split("\n")[] | select(. != "") | try fromjson catch {outcome: "no JSON"}]
      | {outcomes: map(.outcome), keys: paths_by_type}
    else {} end
  + if $heading == "" then {} else {columns: ($heading | split(","))} end;

# A key that was null only has to stay, as it may gain a value.
def key_breaks($was; $is):
  ($was | to_entries[]) as {key: $type, value: $paths}
  | if $type == "null" then ($paths - [$is[][]])[] | "the key \(.) is gone"
    else ($paths - ($is[$type] // []))[] | "the key \(.) is gone, or is no longer of type \($type)" end;

# A key that had one type must not gain another, even if some items of an array keep the old one.
def type_breaks($was; $is):
  [$was | del(.null)[][]] as $known
  | ($is | del(.null) | to_entries[]) as {key: $type, value: $paths}
  | ($paths - ($was[$type] // []))[] | select(IN($known[])) | "the key \(.) has the new type \($type)";

def breaks($was; $is):
  "adversary \($was.command): " + (
    (select($was.status != $is.status) | "the exit status is \($is.status), not \($was.status)"),
    (select($was.outcomes != $is.outcomes) | "the outcome is \($is.outcomes), not \($was.outcomes)"),
    ((($was.subcommands // []) - ($is.subcommands // []))[] | "the subcommand \(.) is gone"),
    ((($was.flags // []) - ($is.flags // []))[] | "the flag \(.) is gone"),
    key_breaks($was.keys // {}; $is.keys // {}),
    type_breaks($was.keys // {}; $is.keys // {}),
    (($was.columns // []) as $columns | select(($is.columns // [])[:$columns | length] != $columns)
     | "the columns no longer begin with \($columns | join(","))"));
