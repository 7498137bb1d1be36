#include "apps/command/self_description.h"

#include <fmt/core.h>

#include <set>

#include "adversary/commands.h"
#include "algorithms/catalogue.h"

namespace adversary::command {
namespace {

std::string for_roff(std::string_view text) {
  std::string safe = "\\&";
  for (const char c : text)
    safe += c == '-' ? "\\-" : c == '`' ? "\\(ga" : c == '^' ? "\\(ha" : std::string{c};
  return safe;
}

}  // namespace

std::string manual_page() {
  std::string page = R"(.TH ADVERSARY 1 "" "adversary )" + version() + R"("
.SH NAME
adversary \- run the lower-bound proofs of mutual exclusion against a lock
.SH SYNOPSIS
.B adversary
.I subcommand
.RI [ arguments ]
.RB [ \-\-json ]
.SH DESCRIPTION
A lock is a name from
.B adversary list
or an .alg file.
A proof's adversary is played against it, and the bad execution is handed back as a witness,
which a separate checker has replayed.
With
.B \-\-json
every subcommand prints one JSON object.
.SH SUBCOMMANDS
)";
  for (const CommandInfo& command : commands()) {
    page += fmt::format(".SS {}\n{}.\n", command.name, for_roff(command.summary));
    for (const Option& option : command.options)
      page += fmt::format(".TP\n.B {}\n{}\n", for_roff(option.name), for_roff(option.help));
    page += fmt::format(".PP\nExample:\n.B adversary {}\n", for_roff(command.example));
  }
  return page + R"(.SH EXIT STATUS
0: done, and nothing is wrong.
1: a finding, or an invalid witness or encoding.
2: bad input, or a lock outside the theorem's class.
3: a limit cut the work short.
70: a bug.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If it is not empty, traces have no colour.
.SH FILES
The manual is in share/doc/adversary, and the catalogue in share/adversary/algorithms.
)";
}

std::string bash_completion() {
  std::map<std::string, std::set<std::string>> words;  // The key is the subcommand typed so far.
  std::map<std::string, std::string> values;           // The key is an option that takes a value.
  for (const CommandInfo& command : commands()) {
    const std::string& name = command.name;
    const std::size_t space = name.find(' ');
    words[""].insert(name.substr(0, space));
    if (space != std::string::npos) words[name.substr(0, space)].insert(name.substr(space + 1));
    words[name].insert({"--json", "--help"});
    for (const Option& option : command.options) {
      if (option.is_positional()) {
        words[name].insert(option.choices.begin(), option.choices.end());
        if (option.type == Option::Type::lock) words[name].insert("$locks");
      } else {
        words[name].insert(option.name);
        if (option.kind != Option::Kind::flag) values[option.name] = joined(option.choices, " ");
      }
    }
  }
  std::vector<std::string_view> locks;
  for (const CatalogueEntry& entry : catalogue()) locks.push_back(entry.name);
  std::string cases;
  for (auto entry = words.rbegin(); entry != words.rend(); ++entry)
    cases += fmt::format("    \"{}{}\"*) words=\"{}\" ;;\n", entry->first,
                         entry->first.empty() ? "" : " ", joined(entry->second, " "));
  std::string value_cases;
  for (const auto& [option, choices] : values)
    value_cases += fmt::format("    {}) words=\"{}\" ;;\n", option, choices);
  return fmt::format(
      R"(# Bash completion for adversary. Where nothing matches, file names are offered.
_adversary() {{
  local words locks="{}"
  case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{}  esac
  case "${{COMP_WORDS[COMP_CWORD-1]}}" in
{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "${{COMP_WORDS[COMP_CWORD]}}")
}}
complete -o default -F _adversary adversary
)",
      joined(locks, " "), cases, value_cases);
}

}  // namespace adversary::command
