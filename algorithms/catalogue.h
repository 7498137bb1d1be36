// The locks that are built into the binary, and the parts that they share.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "lib/base/inputs.h"
#include "lib/language/source.h"

namespace adversary {

struct CatalogueEntry {
  std::string_view name;
  std::string_view family;
  std::string_view text;

  // Each file opens with a comment of one line.
  std::string_view summary() const { return text.substr(2, text.find('\n') - 2); }
};

// Both lists are sorted by family, then by name. A part is a file that locks import.
std::span<const CatalogueEntry> catalogue();
std::span<const CatalogueEntry> catalogue_parts();

std::optional<Source> find_in_catalogue(std::string_view name);
// The resulting source may import from the catalogue, but not from files.
Source source_from_text(std::string name, std::string text);
// Takes a catalogue name or a path. A file's imports are relative to it. Throws InputError.
Source find_source(const std::string& algorithm, const Inputs& inputs = {});
// Returns the source, which `algorithm` names, as it was in each earlier edition of the catalogue,
// newest first. Decoding needs the very lock that an encoding was made with.
std::vector<Source> earlier_editions(const std::string& algorithm, const Source& now);
// Editions are numbered from 1.
int catalogue_edition();
// Changes to the comments and claims of a lock or part do not count.
bool has_changed_since(std::string_view name, int edition);

}  // namespace adversary
