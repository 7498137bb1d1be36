// Both codes write bits as '0' and '1', and a winner's three counts in unary.
#pragma once

#include <fmt/core.h>

#include "constructions/metasteps/table.h"

namespace adversary::metasteps {

inline void append_signature(std::string& bits, const Signature& signature) {
  for (const std::uint32_t count : {signature.prereads, signature.reads, signature.writes - 1}) {
    bits.append(count, '1');
    bits += '0';
  }
}

// Its functions throw InvalidEncoding.
class BitReader {
 public:
  explicit BitReader(std::string_view bits) : bits_(bits) {
    if (const std::size_t bad = bits.find_first_not_of("01"); bad != std::string_view::npos)
      throw InvalidEncoding(
          fmt::format("character {}: expected 0 or 1 (blanks are not counted)", bad + 1));
  }

  // The process p is only used in the error message.
  bool bit(std::uint32_t p) {
    if (position_ == bits_.size()) {
      throw InvalidEncoding(
          fmt::format("truncated, altered or for another n: the {} bits end before the column of "
                      "process {} does",
                      bits_.size(), p));
    }
    return bits_[position_++] == '1';
  }
  Signature signature(std::uint32_t p) { return {unary(p), unary(p), unary(p) + 1}; }

  // Up to `padding` zeros may follow.
  void require_end(std::size_t padding) const {
    const std::string_view rest = bits_.substr(position_);
    if (rest.size() > padding || rest.find('1') != std::string_view::npos)
      throw InvalidEncoding(
          fmt::format("altered or for another n: the last column ends at bit {} of {}", position_,
                      bits_.size()));
  }

 private:
  std::uint32_t unary(std::uint32_t p) {
    std::uint32_t count = 0;
    while (bit(p)) ++count;
    return count;
  }

  std::string_view bits_;
  std::size_t position_ = 0;
};

}  // namespace adversary::metasteps
