// The table as a prefix-free bit string.
//
// An entry is a code word, and a winner's is followed by three counts in unary. A column ends with
// its fourth C and the string with its n-th column, so nothing else marks an end.
//
// Theorem 6.2: charge each unary 1 to the step that it counts. A winner then pays 2 + 3 bits; a
// hidden write, a shared read and a preread 4 + 1; a single read 4. Each of those steps changes
// its process's state, so a = 5. The four Cs of a process are free of cost, so b = 4.

#include <algorithm>
#include <array>

#include "constructions/metasteps/bit_reader.h"

namespace adversary::metasteps {
namespace {

using Kind = Entry::Kind;

// The index is the kind. The code is complete: every long enough string starts with one of these.
constexpr std::array<std::string_view, 6> code_words = {"0", "10", "1100", "1101", "1110", "1111"};
constexpr int transitions_per_passage = 4;

Entry read_entry(BitReader& reader, std::uint32_t p) {
  for (std::string word;;) {
    word += reader.bit(p) ? '1' : '0';
    const auto found = std::ranges::find(code_words, word);
    if (found == code_words.end()) continue;
    const auto kind = static_cast<Kind>(found - code_words.begin());
    return {kind, kind == Kind::winner ? reader.signature(p) : Signature{}};
  }
}

}  // namespace

std::string to_bits(const Table& table) {
  std::string bits;
  for (const Column& column : table) {
    for (const Entry& entry : column) {
      bits += code_words[static_cast<std::size_t>(entry.kind)];
      if (entry.kind == Kind::winner) append_signature(bits, entry.signature);
    }
  }
  return bits;
}

Table from_bits(std::string_view bits, std::uint32_t n, std::size_t padding) {
  BitReader reader(bits);
  Table table;
  for (std::uint32_t p = 0; p < n; ++p) {
    Column& column = table.emplace_back();
    for (int transitions = 0; transitions < transitions_per_passage;) {
      if (column.emplace_back(read_entry(reader, p)).kind == Kind::critical) ++transitions;
    }
  }
  reader.require_end(padding);
  return table;
}

}  // namespace adversary::metasteps
