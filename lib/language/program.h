// A lock, compiled for one number of processes and one choice of parameters.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <span>
#include "lib/language/domain.h"
#include "lib/language/op.h"
#include "lib/language/source.h"

namespace adversary {

inline constexpr std::uint32_t max_processes = 1U << 26;

struct Configuration {
  std::uint32_t n = 2;
  std::map<std::string, Value> params;  // Overrides of the declared defaults.
  bool keep_fences = false;             // Whether `fence` is a step: only in a model with buffers.
  // Fixes a stream of coins for each process. Without it the scheduler says how each falls.
  std::optional<std::uint64_t> coin_seed;
  // For cells that may start as any of a set, by name. The others start as the first.
  std::map<std::string, Value> initial;
  // For a witness of version 1, in which passing a limit of the product was an algorithm error.
  bool limits_are_errors = false;
};

// An integer, true, false, or a named constant, as a user types it. Nothing for any other text.
std::optional<Value> parse_param(std::string_view text);

struct Code;

class Program {
 public:
  // `translate` makes the code with fences as steps, or without. It is called at most once, when
  // that form is first needed and `code` is the other.
  using Translate = std::function<std::shared_ptr<const Code>(bool keep_fences)>;
  Program(std::vector<Source> files, Configuration configuration, std::shared_ptr<const Code> code,
          Translate translate);

  // As plain text. The lock's own comes first; the name of each other is the key that it was
  // imported by, or `tournament_file`.
  const std::vector<Source>& files() const { return files_; }
  const Source& source() const { return files_.front(); }
  const Configuration& configuration() const { return configuration_; }
  std::uint32_t n() const { return configuration_.n; }
  const Code& code() const { return *code_; }

  // The same lock with the coins of this seed. Without a seed the adversary chooses them.
  friend std::shared_ptr<const Program> with_coins(const std::shared_ptr<const Program>& program,
                                                   std::optional<std::uint64_t> seed);
  // The same lock, with or without its fences as steps. It may throw InputError.
  friend std::shared_ptr<const Program> with_fences(const std::shared_ptr<const Program>& program,
                                                    bool keep_fences);
  // The same lock with other initial values.
  std::shared_ptr<const Program> starting_with(std::map<std::string, Value> initial) const;
  // The same lock with its ghost code and invariants; null if it has none. It takes the same steps,
  // and those on ghost cells besides.
  std::shared_ptr<const Program> watched() const;
  bool is_watched() const;

  const std::string& name() const;
  // How many processes may be in the critical section at once.
  std::uint32_t admits() const;
  // Whether each process may make only one passage.
  bool is_one_time() const;
  bool has_doorway() const;
  // Every param of the lock's own file, with the value that it has.
  const std::map<std::string, Value>& params() const;
  // How many shared cells it declares; nothing if an array has no upper bound.
  std::optional<std::uint64_t> declared_cells() const;
  bool has_assumptions() const;
  // Whether an `assume` depends on a ghost. The lock's own state then does not tell which steps are
  // allowed, and a cycle of that state need not be one that can repeat.
  bool has_ghost_assumptions() const;
  std::vector<std::string> warnings() const;
  // Where the lock first takes a step of this kind, if it can.
  std::optional<Position> first_use(Op op) const;
  // Of a packed line: "12", or "ya-2:12" in an import.
  std::string place(std::uint32_t line) const;
  // The number that a packed line has in the paper; empty if it has none.
  std::string paper_line(std::uint32_t line) const;
  Diagnostic diagnostic(Position position, std::string_view message,
                        std::string_view hint = {}) const;

  std::string cell_name(CellId cell) const;  // "Q[2][5]"
  const Domain& domain(CellId cell) const;
  bool is_ghost(CellId cell) const;
  // The cells that may start as any of a set, with that set; the first `most` of them.
  std::vector<std::pair<CellId, std::span<const Value>>> open_starts(std::size_t most) const;
  // These two throw InputError if the declaration has no value for this cell.
  Value initial_value(CellId cell) const;
  // The process to which the cell is local, if any.
  std::optional<ProcessId> home(CellId cell) const;

 private:
  struct Forms;

  std::vector<Source> files_;
  Configuration configuration_;
  std::shared_ptr<const Code> code_;
  std::shared_ptr<Forms> forms_;  // All copies of the lock share them.
};

using ProgramPtr = std::shared_ptr<const Program>;

// The built-in file that arranges a two-sided lock in a tree.
inline constexpr std::string_view tournament_file = "(tournament)";

}  // namespace adversary
