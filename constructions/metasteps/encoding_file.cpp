#include "constructions/metasteps/encoding_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/text_encoding.h"

namespace adversary::metasteps {
namespace {

constexpr std::string_view magic = "adversary-metasteps ";
constexpr std::string_view version = "1 ";
constexpr std::string_view blanks = " \t\n\"";  // jq leaves the quotes on.
constexpr std::size_t byte_bits = 8;
constexpr unsigned top_bit = 0x80;

std::string subject(const Program& program) {
  return fmt::format("{} {}", program.name(), program.n());
}

// Enough of a damaged header to recognise it by, without its control characters.
std::string printable(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string shown(text.substr(0, longest));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return shown;
}

Table from_packed(const Program& program, std::string_view contents) {
  const std::size_t line_end = contents.find('\n');
  if (line_end == std::string_view::npos) throw InvalidEncoding("truncated inside the header");
  std::string_view header = contents.substr(magic.size(), line_end - magic.size());
  if (!header.starts_with(version)) {
    throw InvalidEncoding(fmt::format("its format has version '{}', and only {}can be read",
                                      printable(header.substr(0, header.find(' '))), version));
  }
  header.remove_prefix(version.size());
  if (header != subject(program)) {
    throw InvalidEncoding(fmt::format("it was made for the algorithm and n '{}', not '{}'",
                                      printable(header), subject(program)));
  }

  std::string bits;
  for (const unsigned char byte : contents.substr(line_end + 1)) {
    for (unsigned mask = top_bit; mask != 0; mask >>= 1) bits += (byte & mask) != 0 ? '1' : '0';
  }
  return from_bits(bits, program.n(), byte_bits - 1);
}

}  // namespace

std::string to_file(const Program& program, std::string_view bits) {
  std::string contents = fmt::format("{}{}{}\n", magic, version, subject(program));
  for (std::size_t i = 0; i < bits.size(); ++i) {
    if (i % byte_bits == 0) contents += '\0';
    if (bits[i] == '1') contents.back() |= static_cast<char>(top_bit >> (i % byte_bits));
  }
  return contents;
}

Table from_file(const Program& program, std::string_view contents) {
  if (contents.starts_with(magic)) return from_packed(program, contents);

  const std::string plain = as_plain_text(contents);
  contents = plain;
  const std::size_t first = contents.find_first_not_of(blanks);
  if (first == std::string_view::npos) throw InvalidEncoding("it is empty");
  contents = contents.substr(first, contents.find_last_not_of(blanks) + 1 - first);
  // Every table starts with the C of a `try`.
  if (contents.front() == 'C') return from_text(contents, program.n());
  if (contents.front() == '0') return from_bits(contents, program.n());
  throw InvalidEncoding(
      "it is neither a file from `adversary encode`, nor a table as text (C#...$), nor its bits "
      "(0...)");
}

}  // namespace adversary::metasteps
