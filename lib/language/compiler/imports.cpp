#include "lib/language/compiler/imports.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "lib/base/text_encoding.h"
#include "lib/language/program.h"
#include "lib/language/syntax/parse.h"

namespace adversary {
namespace {

// Witnesses refer to these lines and cells, so this text is part of their format.
constexpr std::string_view tournament_text = R"(algorithm tournament
const L = ceil_log2(N)
import two-sided as Node[1..2^L-1]
entry {
  for h in 1..L { Node[(2^L + p) / 2^h].entry((2^L + p) / 2^(h-1) % 2) }
}
exit {
  for h in L downto 1 { Node[(2^L + p) / 2^h].exit((2^L + p) / 2^(h-1) % 2) }
}
)";

bool is_path(const std::string& key) { return key.starts_with('.') || key.starts_with('/'); }

}  // namespace

Files::Files(const Source& root)
    : sources_{{root.name, as_plain_text(root.text)}}, load_(root.load) {}

const syntax::File& Files::parsed(std::uint32_t file) {
  if (!parsed_.contains(file)) parsed_[file] = syntax::parse(sources_[file].text, file);
  return parsed_[file];
}

const syntax::File& Files::tournament() {
  if (sources_.size() == 1)
    sources_.push_back({std::string(tournament_file), std::string(tournament_text)});
  return parsed(1);
}

const syntax::File& Files::imported(const syntax::Declaration& import) {
  const std::uint32_t importer = import.position.file;
  if (importer != 0 && sources_[importer].name == tournament_file) return root();

  std::string key = import.imported;
  if (is_path(key)) {
    const std::filesystem::path from = importer == 0 ? "./" : sources_[importer].name;
    key = (from.parent_path() / key).lexically_normal().string();
    if (!key.starts_with("../") && !key.starts_with('/')) key.insert(0, "./");
  }
  const auto known = std::find_if(sources_.begin() + 1, sources_.end(),
                                  [&](const Source& source) { return source.name == key; });
  if (known != sources_.end()) return parsed(known - sources_.begin());

  if (sources_.size() == max_files)
    refuse(import.position, fmt::format("more than {} files", max_files));
  std::optional<std::string> text;
  try {
    if (load_) text = load_(key);
  } catch (const InputError& error) {
    refuse(import.position, error.what());
  }
  if (!text) refuse(import.position, fmt::format("there is no `{}` to import", key));
  sources_.push_back({key, as_plain_text(*text)});
  return parsed(sources_.size() - 1);
}

}  // namespace adversary
