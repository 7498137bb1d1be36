// The declarations of a lock and of all that it imports, to modules.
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
    const syntax::Expression* value = nullptr;  // Null for an array, which starts with no entries.
    Operand place;
    Position position;
  };

  Declarations(Files& files, const Configuration& configuration, Code& code, Assembler& out)
      : files_(files), configuration_(configuration), code_(code), out_(out) {}

  // Call once. Throws Refusal, or InputError for a param that the lock does not have.
  const Module& lock();
  const std::vector<Private>& privates() const { return privates_; }
  bool has_ghosts() const { return has_ghosts_; }
  const std::deque<Module>& modules() const { return modules_; }
  // The number of the variable that gives its shape.
  std::uint32_t local_array(const Module& module, const syntax::Declaration& d);

 private:
  struct Given {
    Symbol symbol;
    std::optional<Position> position;  // Nothing if it comes from the configuration.
  };
  using Arguments = std::map<std::string, Given>;

  void declare_all(Module& module, Arguments arguments);
  void declare(Module& module, const syntax::Declaration& d, const Given* given);
  Value param(Module& module, const syntax::Declaration& d, const Given* given);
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
