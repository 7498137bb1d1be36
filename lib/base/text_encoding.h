// Text as editors save it.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace adversary {

// Whether these first bytes of a file are UTF-16 or UTF-32, with or without a byte-order mark.
bool is_wide_text(std::string_view bytes);

// UTF-8 without a byte-order mark and with \n as the line end, from UTF-8, UTF-16, UTF-32 or
// Windows-1252 with any line ends. What cannot be decoded becomes U+FFFD.
std::string as_plain_text(std::string_view bytes);

// Reads such text from a program that waits for the answer to each line, so it never reads beyond
// the end of the line that it returns.
class LineReader {
 public:
  explicit LineReader(std::istream& in) : in_(in) {}

  // As plain text, without the line end. Nothing at the end of the input.
  std::optional<std::string> next();

 private:
  bool read_up_to(std::size_t bytes);

  std::istream& in_;
  std::string unread_;
  std::optional<std::string> first_bytes_;  // They tell the encoding.
  bool after_return_ = false;
};

}  // namespace adversary
