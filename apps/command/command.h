// How a subcommand declares itself. Only main.cpp knows the parser.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "algorithms/catalogue.h"
#include "constructions/proof/adversary.h"
#include "lib/base/budget.h"
#include "lib/base/json.h"
#include "lib/verify/certify.h"

namespace adversary::command {

struct Option {
  enum class Kind : std::uint8_t { optional, required, repeated, flag };

  // A name without a dash is a positional argument, which is required if it is `repeated`.
  std::string name;
  std::string help;
  Kind kind = Kind::optional;
  std::string default_value;
};

// The getters throw InputError, naming the option.
class Arguments {
 public:
  std::map<std::string, std::vector<std::string>> given;
  Inputs inputs;
  Budget limits;  // This budget halts at --timeout, at --max-memory and on Ctrl-C.

  bool has(const std::string& name) const { return !all(name).empty(); }
  std::vector<std::string> all(const std::string& name) const;
  bool declares(const std::string& name) const { return given.contains(name); }
  std::string text(const std::string& name) const;  // Empty if not given.
  std::uint64_t number(const std::string& name, std::uint64_t otherwise, std::uint64_t least = 0,
                       std::uint64_t most = UINT64_MAX) const;
  Source source(const std::string& lock) const { return find_source(lock, inputs); }
  double seconds(const std::string& name) const;
  // Accepts a number of MiB, or a size with a unit such as 4G.
  std::uint64_t mebibytes(const std::string& name, std::uint64_t otherwise) const;
  // Returns `limits`, with a step limit if --max-steps is given.
  Budget budget(std::uint64_t most_steps = UINT64_MAX) const;

  // Returns the enumerator that the option names; `names` is in the order of the enumeration.
  template <typename Enum>
  Enum choice(const std::string& name, std::span<const std::string_view> names,
              Enum otherwise) const {
    return has(name) ? static_cast<Enum>(position_in(names, name, text(name))) : otherwise;
  }

  static std::size_t position_in(std::span<const std::string_view> names, const std::string& option,
                                 const std::string& word);
  // Accepts a decimal number or a power such as 2^20.
  static std::uint64_t parse_number(const std::string& option, std::string_view text,
                                    std::uint64_t least, std::uint64_t most);
};

// The result of a subcommand. main prints `text` or `json`, and `outcome` sets the exit status.
struct Report {
  Outcome outcome = Outcome::ok;
  std::string text;
  JsonObject json;
  bool is_styled = false;      // The text is already escaped, and is printed unchanged.
  bool is_silent = false;      // Nothing is printed, because MPI rank 0 reports.
  bool omits_output = false;   // The report only sets the exit status.
  bool omits_costs = false;    // The text gets no table of one passage's costs.
  bool only_displays = false;  // Showing a finding is no failure: the status is 0.
  bool refutes = false;        // A claim was refuted; a finding takes precedence.
  // Describes a file that could not be written, or a part of the input that was refused. The result
  // is still printed, but the exit status is 2.
  std::string failure;
};

struct Command {
  std::string name;  // "run", or "construct rmr".
  std::string summary;
  std::string example;
  std::vector<Option> options;  // --timeout, --max-memory and --json are added to these.
  std::function<Report(const Arguments&)> run;
  std::uint32_t default_timeout = 3600;  // This is in seconds, and 0 means no limit.
};

// A subcommand's file defines one of these at namespace scope.
struct Registration {
  explicit Registration(Command command);
  // Registers one subcommand for each construction.
  explicit Registration(Command (*command_for)(const Adversary&));
};
std::map<std::string, Command>& commands();

// Returns the options ALG, -n and --param, followed by `more`.
std::vector<Option> lock_options(std::vector<Option> more = {});

Option memory_option();
Option witness_option();  // -o
Option threads_option();

// Reads --param and --memory. If the subcommand has --seed, that fixes the lock's coin flips.
Configuration configuration(const Arguments& arguments, std::uint32_t n);
MemoryModel memory_model(const Arguments& arguments);
// Both print the compiler's warnings.
ProgramPtr compile_lock(const Arguments& arguments, Configuration configuration);
ProgramPtr load_lock(const Arguments& arguments, bool keep_fences = false);

// Joins the names as in "a, b or c".
std::string one_of(std::span<const std::string_view> names);

// Returns "mcs, N = 4, tso memory".
std::string subject_in_words(const Program& program, MemoryModel memory);
// Adds the keys `algorithm`, `n` and `memory`.
void add_subject(JsonObject& json, const Program& program, MemoryModel memory);

// Rewrites one line of standard error, if that is a terminal. An empty text clears it.
void show_progress(std::string_view text);

// Returns whether `write` succeeded. If it did not, the error goes into `report.failure`.
bool try_to_save(Report& report, const std::function<void()>& write);
bool try_to_save(Report& report, const std::string& path, std::string_view contents);

// This is printed when a limit truncates a witness before the violation that it was to show.
inline constexpr std::string_view no_finding_after_all =
    "If it went on, this execution would show a fault. That does not count as a finding.\n";
// Sets the outcome, adds the common JSON keys, and appends the finding or the costs to the text.
void report_certified(Report& report, const Certified& certified);
// Verifies the witness, saves it to -o, and calls report_certified. A limit may truncate it.
Certified report_witness(Report& report, Witness& witness, const Arguments& arguments);

}  // namespace adversary::command
