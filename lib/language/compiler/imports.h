// The files of one lock: its own, and those that it imports, each read and parsed once.
#pragma once

#include <deque>

#include "lib/language/tree.h"

namespace adversary {

inline constexpr std::size_t max_files = 128;

class Files {
 public:
  explicit Files(const Source& root);

  // All three throw SourceError.
  const syntax::File& root() { return parsed(0); }
  const syntax::File& imported(const syntax::Declaration& import);
  const syntax::File& tournament();

  const std::deque<Source>& sources() const { return sources_; }

 private:
  const syntax::File& parsed(std::uint32_t file);

  std::deque<Source> sources_;
  std::map<std::uint32_t, syntax::File> parsed_;
  std::function<std::optional<std::string>(const std::string&)> load_;
};

}  // namespace adversary
