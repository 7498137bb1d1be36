#include "lib/language/code.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/language/constants.h"

namespace adversary {

std::int64_t Dimension::subscript(CellId cell) const {
  std::uint64_t offset = static_cast<std::uint64_t>(cell) % (std::uint64_t{1} << cell_offset_bits);
  if (stride != 1) offset /= stride;
  return low + static_cast<std::int64_t>(offset % (high - low + 1));
}

bool Variable::is_empty() const {
  return std::ranges::any_of(dimensions, [](const Dimension& d) { return d.high < d.low; });
}

std::uint64_t Variable::cells() const {
  std::uint64_t count = is_empty() ? 0 : 1;
  for (const Dimension& d : dimensions)
    count *= static_cast<std::uint64_t>(d.high) - static_cast<std::uint64_t>(d.low) + 1;
  return count;
}

Value Variable::at(const syntax::Expression& e, CellId cell) const {
  return evaluate(e, [&](const syntax::Expression& index) {
    return Value::integer(
        std::ranges::find(dimensions, index.name, &Dimension::binder)->subscript(cell));
  });
}

Value Variable::initial_by_index(CellId cell) const {
  const Value value = at(initial, cell);
  if (is_shared && !domain.contains(value)) {
    refuse(initial.position,
           fmt::format("the initial value {} is outside {}", to_string(value), to_string(domain)),
           value == Value::nil() ? "add `| nil` to the type" : "");
  }
  return value;
}

}  // namespace adversary
