// The table T of Fan and Lynch's Figure 2, as text and as bits. This is all that the encoder and
// the decoder have in common.
#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace adversary::metasteps {

// The sizes of a write metastep.
struct Signature {
  std::uint32_t prereads = 0;
  std::uint32_t reads = 0;
  std::uint32_t writes = 0;  // This includes the winner's write.

  bool operator==(const Signature&) const = default;
};

// What one process does in one metastep.
struct Entry {
  enum class Kind : std::uint8_t { critical, winner, read, write, preread, single_read };

  Kind kind = Kind::critical;
  Signature signature;  // Only a winner has one.

  bool operator==(const Entry&) const = default;
};

using Column = std::vector<Entry>;
using Table = std::vector<Column>;  // There is one column for each process.

// The encoding is truncated, altered, or made for another lock. The exit status is then 1.
class InvalidEncoding : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A seeded coin flip has no entry in the table, so decoding needs a separate limit on flips.
inline constexpr std::uint32_t most_coins = 16'000'000;

// The paper's code spells the table column by column; the compact one is in compact.h.
enum class BitCode : std::uint8_t { paper, compact };
inline constexpr std::array<std::string_view, 2> code_names = {"paper", "compact"};
constexpr std::string_view name(BitCode code) { return code_names[static_cast<std::size_t>(code)]; }

// Theorem 6.2, with its constants: bits <= a * cost + b * n.
struct CodeLength {
  std::uint32_t a = 1;
  std::uint32_t b = 0;

  std::uint64_t most_bits(std::uint64_t cost, std::uint64_t n) const { return a * cost + b * n; }
};

constexpr CodeLength length_of(BitCode code) {
  return code == BitCode::paper ? CodeLength{5, 4} : CodeLength{4, 0};
}

std::string to_text(const Entry& entry);
std::string to_text(const Table& table);
// Returns a string of '0' and '1'. For a given n, no such string is a prefix of another.
std::string to_bits(const Table& table);

// These throw InvalidEncoding, with the position.
Table from_text(std::string_view text, std::uint32_t n);
// Up to `padding` zeros may follow the table.
Table from_bits(std::string_view bits, std::uint32_t n, std::size_t padding = 0);

}  // namespace adversary::metasteps
