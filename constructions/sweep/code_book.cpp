#include "constructions/sweep/code_book.h"

#include <algorithm>

namespace adversary::sweep {

void CodeBook::add(std::string_view bits) {
  std::vector<bool>& word = words_.emplace_back(bits.size());
  for (std::size_t i = 0; i < bits.size(); ++i) word[i] = bits[i] == '1';
}

CodeProperties CodeBook::examine() {
  // In sorted order, a word that begins any other begins the next.
  std::sort(words_.begin(), words_.end());
  CodeProperties properties;
  for (std::size_t i = 1; i < words_.size(); ++i) {
    const std::vector<bool>& word = words_[i - 1];
    const std::vector<bool>& next = words_[i];
    if (word.size() <= next.size() && std::equal(word.begin(), word.end(), next.begin())) {
      properties.prefix_free = false;
      if (word.size() == next.size()) properties.distinct = false;
    }
  }
  std::map<std::uint64_t, std::uint64_t> words_by_length;
  for (const std::vector<bool>& word : words_) ++words_by_length[word.size()];
  properties.kraft = kraft_sum(words_by_length);
  return properties;
}

}  // namespace adversary::sweep
