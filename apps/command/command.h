// How a subcommand declares itself. Only main.cpp knows the parser.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "algorithms/catalogue.h"
#include "lib/base/budget.h"
#include "lib/base/json.h"
#include "lib/verify/certify.h"

namespace adversary::command {

struct Option {
  enum class Kind : std::uint8_t { optional, required, repeated, flag };

  std::string
      name;  // "--seed", "-n"; without a dash it is positional. Repeated positionals are required.
  std::string help;
  Kind kind = Kind::optional;
  std::string preset;  // Stands in if it is not given.
};

// The getters throw InputError, naming the option.
class Arguments {
 public:
  std::map<std::string, std::vector<std::string>> given;
  Budget limits;  // Time, memory and Ctrl-C.

  bool has(const std::string& name) const { return !all(name).empty(); }
  std::vector<std::string> all(const std::string& name) const;
  bool declares(const std::string& name) const { return given.contains(name); }
  std::string text(const std::string& name) const;  // Empty if not given.
  std::uint64_t number(const std::string& name, std::uint64_t otherwise, std::uint64_t least = 0,
                       std::uint64_t most = UINT64_MAX) const;
  double seconds(const std::string& name) const;
  // A number, which may end in M or G.
  std::uint64_t mebibytes(const std::string& name, std::uint64_t otherwise) const;
  // Those limits, and --max-steps if it is given.
  Budget budget(std::uint64_t most_steps = UINT64_MAX) const;

  // The enumerator whose name was given.
  template <typename Enum>
  Enum choice(const std::string& name, std::span<const std::string_view> names,
              Enum otherwise) const {
    return has(name) ? static_cast<Enum>(position_in(names, name, text(name))) : otherwise;
  }

  static std::size_t position_in(std::span<const std::string_view> names, const std::string& option,
                                 const std::string& word);
  // In decimal, or as 2^20.
  static std::uint64_t parse_number(const std::string& option, std::string_view text,
                                    std::uint64_t least, std::uint64_t most);
};

// main prints `text`, or with --json the object and its `outcome`, which also sets the exit status.
struct Report {
  Outcome outcome = Outcome::ok;
  std::string text;
  JsonObject json;
  bool is_styled = false;      // The text has colours, and has been made printable.
  bool is_silent = false;      // Another rank reports.
  bool is_unasked = false;     // It is not printed, but it gives the status.
  bool omits_costs = false;    // From the text, as the work was not about a passage.
  bool only_displays = false;  // Showing a finding is no failure: the status is 0.
  bool refutes = false;        // A claim. Unless there is a finding too, the outcome is "refuted".
  // Beside the result: a file that could not be written, or a part of the input that was refused.
  // The status is 2.
  std::string failure;
};

struct Command {
  std::string name;  // "run", or "construct rmr".
  std::string summary;
  std::string example;
  std::vector<Option> options;  // The limits and --json are added.
  std::function<Report(const Arguments&)> run;
  std::uint32_t usual_seconds = 3600;
};

// A subcommand's file defines one of these at namespace scope.
struct Registration {
  explicit Registration(Command command);
  explicit Registration(const std::vector<Command>& family);
};
std::map<std::string, Command>& commands();

// ALG, -n and --param, followed by `more`.
std::vector<Option> lock_options(std::vector<Option> more = {});

Option memory_option();
Option witness_option();  // -o
Option threads_option();

// From --param and --memory. A command that has --seed fixes the coins.
Configuration configuration(const Arguments& arguments, std::uint32_t n);
MemoryModel memory_model(const Arguments& arguments);
// Both print the compiler's warnings.
ProgramPtr compile_lock(const Arguments& arguments, Configuration configuration);
ProgramPtr load_lock(const Arguments& arguments, bool keep_fences = false);

// "a, b or c"
std::string one_of(std::span<const std::string_view> names);

// Rewrites one line of standard error, if that is a terminal. An empty text clears it.
void show_progress(std::string_view text);

// Returns whether `write` succeeded. If not, the report says so beside its result.
bool try_to_save(Report& report, const std::function<void()>& write);

// For work that ended at a finding, if its witness is then cut short before that.
inline constexpr std::string_view no_finding_after_all =
    "The fault that the work ran into lies beyond this point, so it is no finding.\n";
// Sets the outcome, adds the fixed keys, and appends the finding or the costs to the text.
void report_certified(Report& report, const Certified& certified);
// Verifies the witness, saves it or its page to -o, and does the same. A limit may shorten it.
Certified report_witness(Report& report, Witness& witness, const Arguments& arguments);

}  // namespace adversary::command
