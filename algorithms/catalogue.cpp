#include "algorithms/catalogue.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "lib/base/numbers.h"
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

// These are old texts. The `family` field holds the last edition that had the text.
constexpr CatalogueEntry retired[] = {
#include "catalogue_retired.inc"
};

int edition_of(const CatalogueEntry& entry) { return decimal<int>(entry.family).value_or(0); }

std::optional<std::string> retired_text(std::string_view name, int edition) {
  const CatalogueEntry* found = nullptr;
  for (const CatalogueEntry& entry : retired) {
    if (entry.name == name && edition_of(entry) >= edition &&
        (found == nullptr || edition_of(entry) < edition_of(*found)))
      found = &entry;
  }
  return found == nullptr ? std::nullopt : std::optional<std::string>(found->text);
}

// A file may be in UTF-32, which takes four bytes for each character and for the byte-order mark.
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
  const auto load = [](const std::string& key) {
    if (auto part = load_built_in(key)) return part;
    throw InputError(
        "a lock that is given as text can import from the catalogue, but from no file");
  };
  return {std::move(name), std::move(text), load};
}

std::optional<Source> find_in_catalogue(std::string_view name) {
  for (const auto entries : {catalogue(), catalogue_parts()}) {
    const auto found = std::ranges::find(entries, name, &CatalogueEntry::name);
    if (found != entries.end())
      return source_from_text(std::string(name) + ".alg", std::string(found->text));
  }
  return std::nullopt;
}

Source find_source(const std::string& algorithm, const Inputs& inputs) {
  if (inputs.is_given(algorithm))
    return source_from_text(algorithm, inputs.read(algorithm, most_file_bytes));
  if (auto source = find_in_catalogue(algorithm)) return *source;
  std::error_code ignored;
  if (!fs::exists(algorithm, ignored) && algorithm.find_first_of("/.") == std::string::npos) {
    throw InputError(fmt::format("`{}` is neither a file nor in the catalogue; {}", algorithm,
                                 near_name(algorithm)));
  }
  const auto load = [folder = fs::path(algorithm).parent_path(), inputs](const std::string& key) {
    if (auto text = load_built_in(key)) return text;
    const fs::path path = (folder / key).lexically_normal();
    std::error_code error;
    // A pipe or a terminal would keep the compiler waiting.
    if (fs::exists(path, error) && !fs::is_regular_file(path, error))
      throw InputError(fmt::format("{} is no ordinary file", path.string()));
    return std::optional(inputs.read(path.string(), most_file_bytes));
  };
  return {algorithm, inputs.read(algorithm, most_file_bytes), load};
}

std::vector<Source> earlier_editions(const std::string& algorithm, const Source& now) {
  std::vector<Source> all;
  for (int edition = catalogue_edition() - 1; edition > 0; --edition) {
    all.push_back({now.name, retired_text(algorithm, edition).value_or(now.text),
                   [=](const std::string& key) {
                     const std::optional<std::string> text = retired_text(key, edition);
                     return text ? text : now.load(key);
                   }});
  }
  return all;
}

int catalogue_edition() { return edition_of(std::ranges::max(retired, {}, edition_of)) + 1; }

bool has_changed_since(std::string_view name, int edition) {
  return retired_text(name, edition).has_value();
}

}  // namespace adversary
