// A lock, compiled for one number of processes and one choice of parameters.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "lib/language/op.h"
#include "lib/language/source.h"
#include "lib/language/value.h"

namespace adversary {

inline constexpr std::uint32_t max_processes = 1U << 26;

struct Configuration {
  std::uint32_t n = 2;
  std::map<std::string, std::int64_t> params;  // Overrides of the declared defaults.
  bool keep_fences = false;                    // Whether `fence` is a step: only under TSO.
  // Fixes a stream of coins for each process. Without it the scheduler says how each falls.
  std::optional<std::uint64_t> coin_seed;
};

struct Code;

class Program {
 public:
  Program(Source source, Configuration configuration, std::shared_ptr<const Code> code)
      : source_(std::move(source)),
        configuration_(std::move(configuration)),
        code_(std::move(code)) {}

  const Source& source() const { return source_; }
  const Configuration& configuration() const { return configuration_; }
  std::uint32_t n() const { return configuration_.n; }
  const Code& code() const { return *code_; }

  const std::string& name() const;
  std::string diagnostic(Position position, std::string_view message,
                         std::string_view hint = {}) const {
    return adversary::diagnostic(source_, position, message, hint);
  }
  // How many processes may be in the critical section at once.
  std::uint32_t admits() const;
  // Where the source first uses a read-modify-write of this kind, or a coin.
  std::optional<Position> first_use(Op op) const;

  std::string cell_name(CellId cell) const;  // "Q[2][5]"
  Value initial_value(CellId cell) const;
  const Domain& domain(CellId cell) const;
  // The process to which the cell is local, if any.
  std::optional<ProcessId> home(CellId cell) const;
  // Throws InputError if an `at` has no value for its array's first cell.
  void check_homes() const;

 private:
  Source source_;
  Configuration configuration_;
  std::shared_ptr<const Code> code_;
};

using ProgramPtr = std::shared_ptr<const Program>;

// Throws InputError with a full diagnostic.
ProgramPtr compile(Source source, Configuration configuration);

}  // namespace adversary
