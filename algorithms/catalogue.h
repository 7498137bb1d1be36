// The locks that are built into the binary.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "lib/language/source.h"

namespace adversary {

struct CatalogueEntry {
  std::string_view name;
  std::string_view family;
  std::string_view text;

  // Each file opens with a comment of one line.
  std::string_view summary() const { return text.substr(2, text.find('\n') - 2); }
};

// Sorted by family, then by name.
std::span<const CatalogueEntry> catalogue();
std::optional<Source> find_in_catalogue(std::string_view name);

}  // namespace adversary
