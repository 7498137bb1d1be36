// The table as a prefix-free bit string.
//
// An entry is a code word, and a winner's is followed by three counts in unary. A column ends with
// its fourth C and the string with its n-th column, so nothing else marks an end.
//
// Theorem 6.2: charge each unary 1 to the step that it counts. A winner then pays 2 + 3 bits; a
// hidden write, a shared read and a preread 4 + 1; a single read 4. Each of those steps changes
// its process's state, so a = 5. The four Cs of a process are free of cost, so b = 4.
#include <fmt/core.h>

#include <array>

#include "constructions/metasteps/table.h"

namespace adversary::metasteps {
namespace {

using Kind = Entry::Kind;

// By kind. The code is complete: every long enough string starts with one of these words.
constexpr std::array<std::string_view, 6> code_words = {"0", "10", "1100", "1101", "1110", "1111"};
constexpr int transitions_per_passage = 4;

void append_unary(std::string& bits, std::uint32_t count) {
  bits.append(count, '1');
  bits += '0';
}

class BitReader {
 public:
  explicit BitReader(std::string_view bits) : bits_(bits) {}

  std::string_view rest() const { return bits_.substr(position_); }

  Column column() {
    Column entries;
    for (int transitions = 0; transitions < transitions_per_passage;) {
      entries.push_back(entry());
      if (entries.back().kind == Kind::critical) ++transitions;
    }
    ++columns_;
    return entries;
  }

 private:
  Entry entry() {
    for (std::size_t i = 0; i < code_words.size(); ++i) {
      if (!rest().starts_with(code_words[i])) continue;
      position_ += code_words[i].size();
      const auto kind = static_cast<Kind>(i);
      if (kind != Kind::winner) return {kind};
      return {kind, {.prereads = unary(), .reads = unary(), .writes = unary() + 1}};
    }
    truncated();
  }

  std::uint32_t unary() {
    const std::size_t count = rest().find('0');
    if (count == std::string_view::npos) truncated();
    position_ += count + 1;
    return static_cast<std::uint32_t>(count);
  }

  [[noreturn]] void truncated() const {
    throw InvalidEncoding(fmt::format(
        "truncated, altered or for another n: the {} bits end before the column of process {} does",
        bits_.size(), columns_));
  }

  std::string_view bits_;
  std::size_t position_ = 0;
  std::uint32_t columns_ = 0;
};

}  // namespace

std::string to_bits(const Table& table) {
  std::string bits;
  for (const Column& column : table) {
    for (const Entry& entry : column) {
      bits += code_words[static_cast<std::size_t>(entry.kind)];
      if (entry.kind != Kind::winner) continue;
      append_unary(bits, entry.signature.prereads);
      append_unary(bits, entry.signature.reads);
      append_unary(bits, entry.signature.writes - 1);
    }
  }
  return bits;
}

Table from_bits(std::string_view bits, std::uint32_t n, std::size_t padding) {
  if (const std::size_t bad = bits.find_first_not_of("01"); bad != std::string_view::npos) {
    throw InvalidEncoding(fmt::format("character {}: expected 0 or 1", bad + 1));
  }
  BitReader reader(bits);
  Table table;
  while (table.size() < n) table.push_back(reader.column());

  const std::string_view rest = reader.rest();
  if (rest.size() > padding || rest.find('1') != std::string_view::npos) {
    throw InvalidEncoding(
        fmt::format("altered or for another n: the last column ends at bit {} of {}",
                    bits.size() - rest.size(), bits.size()));
  }
  return table;
}

}  // namespace adversary::metasteps
