#include "lib/experiments/sizes.h"

#include <fmt/core.h>

#include <set>

#include "lib/base/numbers.h"
#include "lib/language/program.h"

namespace adversary::sweep {
namespace {

struct ParsedSize {
  std::uint64_t value = 0;
  std::uint64_t base = 0;  // This is 0 unless the size was written as a power.
};

ParsedSize parse_size(std::string_view text) {
  const std::size_t caret = text.find('^');
  ParsedSize size{.value = whole_number(text).value_or(0)};
  if (caret != std::string_view::npos && size.value > 0)
    size.base = decimal<std::uint64_t>(text.substr(0, caret)).value_or(0);
  if (size.value == 0 || size.value > max_processes) {
    throw InputError(
        fmt::format("-n takes numbers from 1 to {}, as in 4,8,16 or 2..8 or 2^2..2^10; not `{}`",
                    max_processes, text));
  }
  return size;
}

void add_item(std::set<std::uint32_t>& sizes, std::string_view item) {
  const std::size_t dots = item.find("..");
  const ParsedSize first = parse_size(item.substr(0, dots));
  const ParsedSize last =
      dots == std::string_view::npos ? first : parse_size(item.substr(dots + 2));
  if (first.value > last.value) throw InputError(fmt::format("-n: the range `{}` is empty", item));
  const bool by_powers = first.base > 1 && first.base == last.base;
  for (std::uint64_t n = first.value; n <= last.value; n = by_powers ? n * first.base : n + 1) {
    sizes.insert(static_cast<std::uint32_t>(n));
    if (sizes.size() > max_sizes) {
      throw InputError(fmt::format("-n takes at most {} numbers", max_sizes));
    }
  }
}

}  // namespace

std::vector<std::uint32_t> parse_sizes(std::string_view text) {
  std::set<std::uint32_t> sizes;
  for (const std::string_view item : list_items(text)) add_item(sizes, item);
  if (sizes.empty()) parse_size(text);  // This throws the error for an invalid size.
  return {sizes.begin(), sizes.end()};
}

}  // namespace adversary::sweep
