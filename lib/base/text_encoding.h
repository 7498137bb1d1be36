// Conversion from the encodings and line ends that editors use.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace adversary {

// Whether these first bytes of a file are UTF-16 or UTF-32, with or without a byte-order mark.
bool is_wide_text(std::string_view bytes);

// Returns plain text, which is UTF-8 with \n line ends and no byte-order mark. The input is UTF-8,
// UTF-16, UTF-32 or Windows-1252 with any line ends. Undecodable bytes become U+FFFD.
std::string as_plain_text(std::string_view bytes);

// Reads lines in any of those encodings. It never reads past the line that it returns, because the
// writer may be a program that waits for an answer to each line.
class LineReader {
 public:
  explicit LineReader(std::istream& in) : in_(in) {}

  // Returns plain text without the line end, or nothing at the end of the input.
  std::optional<std::string> next();

 private:
  bool read_up_to(std::size_t bytes);

  std::istream& in_;
  std::string unread_;
  std::optional<std::string> first_bytes_;  // They determine the encoding.
  bool after_return_ = false;
};

}  // namespace adversary
