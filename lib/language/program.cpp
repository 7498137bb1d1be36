#include "lib/language/program.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/language/code.h"
#include "lib/language/constants.h"

namespace adversary {
namespace {

std::int64_t subscript(CellId cell, const Dimension& dimension) {
  const std::int64_t offset =
      static_cast<std::int64_t>(cell) & ((std::int64_t{1} << cell_offset_bits) - 1);
  return dimension.low + offset / dimension.stride % (dimension.high - dimension.low + 1);
}

}  // namespace

const std::string& Program::name() const { return code_->name; }

std::uint32_t Program::admits() const { return code_->admits; }

std::optional<Position> Program::first_use(Op op) const {
  const auto found = code_->first_use.find(op);
  if (found == code_->first_use.end()) return std::nullopt;
  return found->second;
}

std::string Program::cell_name(CellId cell) const {
  const SharedVariable& variable = code_->variable_of(cell);
  std::string text = variable.name;
  for (const Dimension& dimension : variable.dimensions)
    text += fmt::format("[{}]", subscript(cell, dimension));
  return text;
}

Value Program::initial_value(CellId cell) const { return code_->variable_of(cell).initial; }

const Domain& Program::domain(CellId cell) const { return code_->variable_of(cell).domain; }

std::optional<ProcessId> Program::home(CellId cell) const {
  const SharedVariable& variable = code_->variable_of(cell);
  if (!variable.home) return std::nullopt;
  const std::int64_t p =
      evaluate_integer(source_, *variable.home, [&](const syntax::Expression& name) {
        const auto bound = std::find_if(variable.dimensions.begin(), variable.dimensions.end(),
                                        [&](const Dimension& d) { return d.binder == name.name; });
        return Value::integer(subscript(cell, *bound));
      });
  if (p < 0 || p >= n()) return std::nullopt;
  return static_cast<ProcessId>(p);
}

void Program::check_homes() const {
  for (std::uint64_t v = 0; v < code_->variables.size(); ++v) {
    const auto& dimensions = code_->variables[v].dimensions;
    if (std::all_of(dimensions.begin(), dimensions.end(),
                    [](const Dimension& d) { return d.low <= d.high; })) {
      home(CellId{v << cell_offset_bits});
    }
  }
}

}  // namespace adversary
