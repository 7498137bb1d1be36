#include "lib/witness/json_splitter.h"

#include "lib/base/errors.h"
#include "lib/base/inputs.h"

namespace adversary {
namespace {

constexpr int max_depth = 300;  // No valid value is nested this deeply.

// Returns the index of the closing quote.
std::size_t end_of_string(std::string_view line, std::size_t opening) {
  for (std::size_t i = opening + 1; i < line.size(); i += line[i] == '\\' ? 2 : 1) {
    if (line[i] == '"') return i;
  }
  throw InvalidWitness("a string is not closed; if this is the last line, the file is truncated");
}

}  // namespace

void JsonSplitter::feed(std::string_view line, const std::function<void(std::string_view)>& take) {
  if (line.starts_with("\uFEFF")) line.remove_prefix(3);
  std::size_t start = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (depth_ == 0) {
      if (std::string_view(" \t\r[],").find(c) != std::string_view::npos) continue;
      if (c != '{') throw InvalidWitness("this is no JSON object; a witness has one on each line");
      start = i;
    }
    if (c == '"') i = end_of_string(line, i);
    if ((c == '{' || c == '[') && ++depth_ > max_depth)
      throw InvalidWitness("this is nested too deeply");
    if ((c == '}' || c == ']') && --depth_ == 0) {
      const std::string_view end = line.substr(start, i + 1 - start);
      take(begun_.empty() ? end : std::string_view(begun_ += end));
      begun_.clear();
    }
  }
  if (depth_ > 0) (begun_ += line.substr(start)) += ' ';
  if (begun_.size() > max_record_bytes) throw InvalidWitness("this object never ends");
}

}  // namespace adversary
