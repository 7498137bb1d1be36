#include "algorithms/catalogue.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "lib/base/files.h"
#include "lib/language/syntax/lexer.h"

namespace adversary {
namespace {

namespace fs = std::filesystem;

constexpr CatalogueEntry locks[] = {
#include "catalogue_locks.inc"
};
constexpr CatalogueEntry parts[] = {
#include "catalogue_parts.inc"
};

// UTF-32 takes four bytes for a character.
constexpr std::size_t most_file_bytes = 4 * max_source_bytes + 4;

std::string near_name(std::string_view word) {
  std::vector<std::string> names;
  for (const CatalogueEntry& entry : locks) names.emplace_back(entry.name);
  for (const CatalogueEntry& entry : parts) names.emplace_back(entry.name);
  const std::string near = suggestion(word, names);
  return near.empty() ? "see `adversary list`" : near;
}

std::optional<std::string> load_built_in(const std::string& key) {
  if (key.starts_with('.') || key.starts_with('/')) return std::nullopt;
  if (const auto source = find_in_catalogue(key)) return source->text;
  throw InputError(fmt::format("`{}` is not in the catalogue; {}", key, near_name(key)));
}

}  // namespace

std::span<const CatalogueEntry> catalogue() { return locks; }
std::span<const CatalogueEntry> catalogue_parts() { return parts; }

Source source_from_text(std::string name, std::string text) {
  return {std::move(name), std::move(text), load_built_in};
}

std::optional<Source> find_in_catalogue(std::string_view name) {
  for (const auto entries : {catalogue(), catalogue_parts()}) {
    const auto found = std::ranges::find(entries, name, &CatalogueEntry::name);
    if (found != entries.end())
      return source_from_text(std::string(name) + ".alg", std::string(found->text));
  }
  return std::nullopt;
}

Source find_source(const std::string& algorithm) {
  if (auto source = find_in_catalogue(algorithm)) return *source;
  std::error_code ignored;
  if (!fs::exists(algorithm, ignored) && algorithm.find_first_of("/.") == std::string::npos) {
    throw InputError(fmt::format("`{}` is neither a file nor in the catalogue; {}", algorithm,
                                 near_name(algorithm)));
  }
  const auto load = [folder = fs::path(algorithm).parent_path()](const std::string& key) {
    if (auto text = load_built_in(key)) return text;
    const fs::path path = (folder / key).lexically_normal();
    std::error_code error;
    // A pipe or a terminal would keep the compiler waiting.
    if (fs::exists(path, error) && !fs::is_regular_file(path, error))
      throw InputError(fmt::format("{} is no ordinary file", path.string()));
    return std::optional(read_whole_file(path.string(), most_file_bytes));
  };
  return {algorithm, read_whole_file(algorithm, most_file_bytes), load};
}

}  // namespace adversary
