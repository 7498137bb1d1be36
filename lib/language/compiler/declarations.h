// Builds a Module from the declarations of a lock, and one for each of its imports.
#pragma once

#include <set>

#include "lib/language/compiler/assembler.h"
#include "lib/language/compiler/imports.h"
#include "lib/language/compiler/scope.h"
#include "lib/language/program.h"

namespace adversary {

inline constexpr int max_import_depth = 16;
inline constexpr std::size_t max_modules = 1024;

class Declarations {
 public:
  struct Private {
    const Module* module = nullptr;
    const syntax::Expression* value = nullptr;  // It is null for an array, which starts empty.
    Operand place;
    Position position;
  };

  Declarations(Files& files, const Configuration& configuration, Code& code, Assembler& out)
      : files_(files), configuration_(configuration), code_(code), out_(out) {}

  // Call this once. Throws SourceError, or InputError for a param that the lock does not have.
  const Module& lock();
  const std::vector<Private>& privates() const { return privates_; }
  bool has_ghosts() const { return has_ghosts_; }
  const std::deque<Module>& modules() const { return modules_; }
  // Returns the index of the Variable that describes the array's shape.
  std::uint32_t local_array(const Module& module, const syntax::Declaration& d);

 private:
  struct GivenArgument {
    Symbol symbol;
    std::optional<Position> position;  // It is unset if the value comes from the configuration.
  };
  using Arguments = std::map<std::string, GivenArgument>;

  void declare_all(Module& module, Arguments arguments);
  void declare(Module& module, const syntax::Declaration& d, const GivenArgument* given);
  Value param(Module& module, const syntax::Declaration& d, const GivenArgument* given);
  const Module& import(Module& importer, const syntax::Declaration& d);
  std::uint32_t add_variable(Module& module, const syntax::Declaration& d);

  Files& files_;
  const Configuration& configuration_;
  Code& code_;
  Assembler& out_;
  std::deque<Module> modules_;
  bool has_ghosts_ = false;
  std::set<const syntax::File*> warned_of_;  // A file may be imported several times.
  std::vector<Private> privates_;
  std::map<std::pair<const Module*, const syntax::Declaration*>, std::uint32_t> local_arrays_;
};

}  // namespace adversary
