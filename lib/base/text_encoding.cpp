#include "lib/base/text_encoding.h"

#include <iconv.h>

#include <bit>
#include <cstdint>
#include <istream>
#include <optional>
#include <utility>

namespace adversary {
namespace {

using namespace std::string_view_literals;

struct Charset {
  const char* name;
  std::size_t unit;
};

// All our file formats start with an ASCII character, so the zero bytes reveal the encoding.
std::optional<Charset> wide_charset(std::string_view bytes) {
  if (bytes.size() < 2) return std::nullopt;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(1).starts_with("\0\0\0"sv))
    return {{"UTF-32LE", 4}};
  if (bytes.starts_with("\0\0"sv)) return {{"UTF-32BE", 4}};
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return {{"UTF-16LE", 2}};
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return {{"UTF-16BE", 2}};
  return std::nullopt;
}

// Returns whether all of it could be decoded.
bool convert(std::string_view bytes, Charset from, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", from.name);
  if (std::bit_cast<std::intptr_t>(converter) == -1) {
    text = bytes;
    return true;
  }
  text.assign(3 * bytes.size() + 4, '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv does not write there.
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  bool whole = true;
  while (in_left > 0 && iconv(converter, &in, &in_left, &out, &out_left) == SIZE_MAX) {
    const std::size_t skipped = std::min(from.unit, in_left);
    in += skipped;
    in_left -= skipped;
    out += "\uFFFD"sv.copy(out, 3);
    out_left -= 3;
    whole = false;
  }
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return whole;
}

}  // namespace

bool is_wide_text(std::string_view bytes) { return wide_charset(bytes).has_value(); }

std::string as_plain_text(std::string_view bytes) {
  constexpr std::string_view mark = "\uFEFF";
  std::string text;
  if (const auto wide = wide_charset(bytes)) {
    convert(bytes, *wide, text);
  } else if (!convert(bytes, {"UTF-8", 1}, text) && !bytes.starts_with(mark)) {
    convert(bytes, {"WINDOWS-1252", 1}, text);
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
    (wide && std::string_view(wide->name).ends_with("BE") ? unit.back() : unit.front()) = c;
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
  if (wide) convert(std::string(line), *wide, line);
  return as_plain_text(line);
}

}  // namespace adversary
