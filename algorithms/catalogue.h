// The locks that are built into the binary, and the parts that they share.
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

// Both are sorted by family, then by name. A part is for importing.
std::span<const CatalogueEntry> catalogue();
std::span<const CatalogueEntry> catalogue_parts();

// Of a lock or a part.
std::optional<Source> find_in_catalogue(std::string_view name);
// A text that may import from the catalogue, and from no file.
Source source_from_text(std::string name, std::string text);
// A catalogue name or a path. A file may import others, relative to itself. Throws InputError.
Source find_source(const std::string& algorithm);
// The same as it was with each earlier edition of the catalogue, back to the first. An encoding
// needs the lock that it was made with.
std::vector<Source> earlier_editions(const std::string& algorithm);
// The present edition. The first is 1.
int catalogue_edition();
// Whether a lock or part has changed since that edition, in more than its comments and claims.
bool has_changed_since(std::string_view name, int edition);

}  // namespace adversary
