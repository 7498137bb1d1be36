// The names in scope, and what the declarations make of them.
#pragma once

#include "lib/language/code.h"
#include "lib/language/program.h"

namespace adversary {

struct Symbol {
  enum class Kind : std::uint8_t { constant, variable, counter, shared };

  std::string name;
  Kind kind = Kind::constant;
  Operand operand;             // Unless shared. `p` is a constant whose operand is `self`.
  std::uint32_t variable = 0;  // If shared.
};

class Symbols {
 public:
  Symbols(const Source& source, std::uint32_t n);

  // Both throw InputError: for a name that is taken, and for one that is unknown.
  void add(Symbol symbol, Position position);
  const Symbol& find(const syntax::Expression& name) const;

  std::size_t scope() const { return symbols_.size(); }
  void leave(std::size_t scope) { symbols_.resize(scope); }

  // For a param, a const or a shared variable.
  void declare(const syntax::Declaration& d, const Configuration& configuration, Code& code);

  Value constant(const syntax::Expression& name) const;

 private:
  SharedVariable shared_variable(const syntax::Declaration& d) const;
  void bind_constants(syntax::Expression& e, const std::vector<Dimension>& dimensions) const;

  const Source& source_;
  std::vector<Symbol> symbols_;
};

}  // namespace adversary
