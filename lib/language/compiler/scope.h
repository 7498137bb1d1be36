// Names, and what they stand for.
#pragma once

#include <deque>

#include "lib/language/code.h"

namespace adversary {

struct Module;

struct Symbol {
  enum class Kind : std::uint8_t {
    constant,  // `operand`
    fixed,     // `operand`, which cannot be assigned: a counter or a parameter
    variable,  // `operand`
    array,     // A private one: `operand` holds it, and `variable` gives its shape.
    shared,    // `variable`
    type,      // `type`
    routine,   // `routine` of `module`
    import,    // `module`
    id,        // p
  };

  Kind kind = Kind::constant;
  Operand operand;
  std::uint32_t variable = 0;
  Domain type;
  const syntax::Routine* routine = nullptr;
  const Module* module = nullptr;
  bool yields = false;  // Built in beyond the core language: a lock may declare the name anew.
  bool is_ghost = false;
  bool is_parameter = false;
};

// Its member functions throw Refusal.
class Scope {
 public:
  explicit Scope(const Scope* outer = nullptr) : outer_(outer) {}

  void add(const std::string& name, Symbol symbol, Position position);
  // Even if an outer scope has the name.
  void hide(const std::string& name, Symbol symbol) { symbols_[name] = std::move(symbol); }
  const Symbol* lookup(const std::string& name) const;
  const Symbol& find(const std::string& name, Position position) const;
  const Symbol& find(const syntax::Expression& name) const {
    return find(name.name, name.position);
  }
  std::vector<std::string> names() const;

  // The import that this expression names, with or without indices; null if it is none.
  const Module* import_named(const syntax::Expression& e) const;
  // Of a name, or of `Import.name`.
  const Symbol& resolve(const syntax::Expression& e) const;
  Value constant(const syntax::Expression& name) const;
  Value evaluate(const syntax::Expression& e) const;
  std::int64_t integer(const syntax::Expression& e) const;

 private:
  const Scope* outer_;
  std::map<std::string, Symbol> symbols_;
};

// One import of a file, or the lock itself. An array of instances is one Module, whose variables
// have the array's dimensions before their own.
struct Module {
  const syntax::File* file = nullptr;
  const Module* importer = nullptr;
  std::string name;   // "Node.Low", for messages; empty for the lock itself.
  std::string after;  // What follows the last index in the names of its cells.
  std::vector<Dimension> dimensions;
  std::int64_t n = 0;
  bool has_own_ids = false;  // Its p is not the real process.
  Scope scope;
  std::map<std::string, std::optional<std::int64_t>> fields;  // Nothing if two types disagree.

  std::size_t outer_dimensions() const {
    return importer == nullptr ? 0 : importer->dimensions.size();
  }
};

}  // namespace adversary
