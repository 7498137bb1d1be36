#include "lib/base/text_encoding.h"

#include <boost/locale/utf.hpp>
#include <cstdint>
#include <istream>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

namespace adversary {
namespace {

using namespace std::string_view_literals;
namespace utf = boost::locale::utf;

constexpr utf::code_point replacement = 0xFFFD;

struct Charset {
  std::size_t unit = 1;  // A code unit has this many bytes.
  bool is_big_endian = false;
};

// All our file formats start with an ASCII character, so the zero bytes reveal the encoding.
std::optional<Charset> wide_charset(std::string_view bytes) {
  if (bytes.size() < 2) return std::nullopt;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(1).starts_with("\0\0\0"sv))
    return {{4, false}};
  if (bytes.starts_with("\0\0"sv)) return {{4, true}};
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return {{2, false}};
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return {{2, true}};
  return std::nullopt;
}

void append(std::string& text, utf::code_point character) {
  utf::utf_traits<char>::encode(character, std::back_inserter(text));
}

// Returns whether all units could be decoded.
template <typename Units>
bool decode_units(const Units& units, std::string& text) {
  bool is_whole = true;
  for (auto next = units.begin(); next != units.end();) {
    const auto first = next;
    const utf::code_point character =
        utf::utf_traits<typename Units::value_type>::decode(next, units.end());
    const bool is_valid = character != utf::illegal && character != utf::incomplete;
    if (!is_valid) next = first + 1;
    append(text, is_valid ? character : replacement);
    is_whole = is_whole && is_valid;
  }
  return is_whole;
}

template <typename Unit>
std::vector<Unit> units_of(std::string_view bytes, bool is_big_endian) {
  std::vector<Unit> units(bytes.size() / sizeof(Unit));
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place =
        is_big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |= static_cast<Unit>(static_cast<unsigned char>(bytes[i])) << 8 * place;
  }
  return units;
}

std::string from_wide(std::string_view bytes, Charset from) {
  std::string text;
  if (from.unit == 2) decode_units(units_of<std::uint16_t>(bytes, from.is_big_endian), text);
  if (from.unit == 4) decode_units(units_of<std::uint32_t>(bytes, from.is_big_endian), text);
  if (bytes.size() % from.unit != 0) append(text, replacement);
  return text;
}

// Windows-1252 differs from the first 256 characters of Unicode only from 0x80 to 0x9F.
std::string from_windows_1252(std::string_view bytes) {
  constexpr std::u16string_view own = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(own.size() == 0x20);
  std::string text;
  for (const unsigned char byte : bytes)
    append(text, byte >= 0x80 && byte < 0xA0 ? own[byte - 0x80] : byte);
  return text;
}

}  // namespace

bool is_wide_text(std::string_view bytes) { return wide_charset(bytes).has_value(); }

std::string as_plain_text(std::string_view bytes) {
  constexpr std::string_view mark = "\uFEFF";
  std::string text;
  if (const auto wide = wide_charset(bytes)) {
    text = from_wide(bytes, *wide);
  } else if (!decode_units(bytes, text) && !bytes.starts_with(mark)) {
    text = from_windows_1252(bytes);
  }
  std::string plain;
  plain.reserve(text.size());
  std::size_t i = 0;
  while (text.compare(i, mark.size(), mark) == 0) i += mark.size();
  for (; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (text[i + 1] != '\n') {
      plain += '\n';
    }
  }
  return plain;
}

bool LineReader::read_up_to(std::size_t bytes) {
  for (char c = 0; unread_.size() < bytes && in_.get(c);) unread_ += c;
  return unread_.size() >= bytes;
}

std::optional<std::string> LineReader::next() {
  if (!first_bytes_) {
    const bool goes_on = read_up_to(1) && unread_ != "\n" && unread_ != "\r";
    if (goes_on && read_up_to(2) && is_wide_text(unread_)) read_up_to(4);
    first_bytes_ = unread_;
  }
  const std::optional<Charset> wide = wide_charset(*first_bytes_);
  const std::size_t width = wide ? wide->unit : 1;
  const auto unit_of = [&](char c) {
    std::string unit(width, '\0');
    (wide && wide->is_big_endian ? unit.back() : unit.front()) = c;
    return unit;
  };
  const std::string line_feed = unit_of('\n');
  const std::string carriage_return = unit_of('\r');
  std::string line;
  bool has_ended = false;
  while (!has_ended && read_up_to(width)) {
    const std::string unit = unread_.substr(0, width);
    unread_.erase(0, width);
    if (std::exchange(after_return_, unit == carriage_return) && unit == line_feed) continue;
    has_ended = unit == line_feed || unit == carriage_return;
    if (!has_ended) line += unit;
  }
  if (!has_ended && line.empty()) return std::nullopt;
  return as_plain_text(wide ? from_wide(line, *wide) : line);
}

}  // namespace adversary
