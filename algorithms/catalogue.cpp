#include "algorithms/catalogue.h"

namespace adversary {

std::span<const CatalogueEntry> catalogue() {
  static constexpr CatalogueEntry entries[] = {
#include "catalogue_rows.inc"
  };
  return entries;
}

std::optional<Source> find_in_catalogue(std::string_view name) {
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.name == name) return Source{std::string(name) + ".alg", std::string(entry.text)};
  }
  return std::nullopt;
}

}  // namespace adversary
