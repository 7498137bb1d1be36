// Every command, by its name. The command line and the Python package are built on this call.
//
//   const adversary::Reply reply =
//       adversary::call("place-fences", {{"lock", "lamport-fast"}, {"n", 2}});
//   std::cout << reply.text << reply.files.at("fenced.alg");
//
// The manual describes each command's options and JSON keys.
#pragma once

#include <concepts>
#include <utility>
#include <variant>

#include "adversary/adversary.h"

#pragma GCC visibility push(default)

namespace adversary {

// A lock, a witness, an encoding or a script that is given as text. Messages use the name.
struct File {
  std::string name;
  std::string contents;
};

// An option and its value. For a list, or for several locks, give the option once for each item.
struct Argument {
  // A string is read as on the command line, so a lock or a file is a name or a path. A flag is
  // "true" or "false". A Lock brings its n, params and seed, unless other arguments give them;
  // but the n of a sweep or of `report` is not a lock's, and must be given apart.
  using Given = std::variant<std::string, File, Lock>;

  // The name is the option's keyword, such as "max_states", or its flag, such as "--max-states".
  Argument(std::string option, Given given) : name(std::move(option)), value(std::move(given)) {}
  Argument(std::string option, double number);
  template <std::integral Number>
  Argument(std::string option, Number number)
      : Argument(std::move(option), std::same_as<Number, bool> ? (number ? "true" : "false")
                                                               : std::to_string(number)) {}

  std::string name;
  Given value;
};

// A caller may leave out the parts of a reply that it does not need, which saves time and memory.
struct Wanted {
  bool text = true;
  bool json = true;
  bool files = true;
};

struct Reply {
  // This is the exit status: 0 if nothing is wrong, 1 for a finding or an invalid witness, 2 for
  // bad input, 3 at a limit, and 70 for a bug of ours.
  int status = 0;
  std::string outcome;     // "ok", "exclusion-violated", "invalid", "limit", ...
  bool has_result = true;  // If this is false, there is only the error.
  std::string text;        // What the command prints.
  std::string json;        // What it prints with --json.
  // Holds what the command made, under fixed names such as "witness.jsonl" and "page.html". Nothing
  // is written to the disk unless an option such as "output", or a script of `play`, names a path.
  std::map<std::string, std::string> files;
  std::vector<std::string> warnings;
  // Says why there is no result. Beside a result, it says why the status is 2.
  std::string error;
  std::optional<Location> location;  // The error lies here.
};

// `command` is a name such as "check" or "construct rmr". This throws only what the functions in
// `limits` throw. The options "timeout", "max_memory" and "max_steps" override `limits`, and the
// command's defaults apply where neither sets a limit, so a time of 0 is no limit only as an
// option. Limits::max_steps counts for `hunt` and the commands that have "max_steps".
Reply call(std::string_view command, const std::vector<Argument>& arguments = {},
           const Limits& limits = {}, const Wanted& wanted = {});

struct Option {
  enum class Kind : std::uint8_t { optional, required, repeated, flag };
  enum class Type : std::uint8_t {
    number,     // A whole number, which may be written as a power.
    processes,  // The number of processes that the lock is compiled for.
    amount,     // A number that may have a fraction and a unit.
    range,      // "3" or "2..4"
    text,
    param,   // "NAME=VALUE"
    lock,    // A name, a path, a File or a Lock.
    input,   // A path or a File.
    output,  // A path.
  };

  // A name without a dash is a positional argument, which is required if it is `repeated`.
  std::string name;
  std::string help;
  Kind kind = Kind::optional;
  Type type = Type::number;
  std::vector<std::string> choices = {};  // If there are any, each value must be one of them.
  bool is_list = false;                   // Its one value is a list, with commas.
  std::string default_value = {};         // If this is empty, `help` tells the default.

  bool is_positional() const { return name.front() != '-'; }
  std::string keyword() const;  // "max_states" for --max-states, "output" for -o, "lock" for ALG.
  // An option is known by its name, by its keyword, and by its name without the leading dashes.
  bool answers_to(std::string_view word) const;
};

struct CommandInfo {
  std::string name;
  std::string summary;
  std::string example;  // These words follow `adversary` on a command line.
  std::vector<Option> options;
};

// Describes all commands, in the order of their names.
std::vector<CommandInfo> commands();
// Returns the summary of the commands whose names begin with this word, such as "sweep".
std::string group_summary(std::string_view group);

std::string version();

}  // namespace adversary

#pragma GCC visibility pop
