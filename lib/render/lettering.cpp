#include "lib/render/lettering.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/render/tex_text.h"

namespace adversary {
namespace {

double width_in_ems(std::string_view character) {
  const char c = character[0];
  const auto is_among = [c](std::string_view all) { return all.find(c) != std::string_view::npos; };
  if (static_cast<unsigned char>(c) >= 0x80) return has_tex_form(character) ? 1 : 3.4;
  if (is_among(" .,:;'![]ijlI")) return 0.3;
  if (is_among("()-frt")) return 0.4;
  if (is_among("mwMW@%")) return 0.95;
  return (c >= 'A' && c <= 'Z') || is_among("+=&") ? 0.78 : 0.56;
}

// Returns the length in bytes of the longest beginning that fits.
std::size_t fitting_length(std::string_view text, double width, double size) {
  std::size_t length = 0;
  for (double used = 0; length < text.size();) {
    const std::string_view character = first_character(text.substr(length));
    used += size * width_in_ems(character);
    if (used > width + 0.01) break;
    length += character.size();
  }
  return length;
}

std::string on_one_line(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(
      line, [](char c) { return c == '\n' || c == '\t' || c == '\r'; }, ' ');
  return printable(line);
}

}  // namespace

double text_width(std::string_view text, double size) {
  double ems = 0;
  for (; !text.empty(); text.remove_prefix(first_character(text).size()))
    ems += width_in_ems(first_character(text));
  return ems * size;
}

std::string shortened(std::string_view text, double width, double size) {
  std::string line = on_one_line(text);
  if (fitting_length(line, width, size) == line.size()) return line;
  return line.substr(0, fitting_length(line, width - text_width("...", size), size)) + "...";
}

std::vector<std::string> wrapped(std::string_view text, double width, double size,
                                 std::size_t most_lines) {
  const std::string whole = on_one_line(text);
  std::vector<std::string> lines;
  for (std::string_view rest = whole; !rest.empty();) {
    std::size_t length = fitting_length(rest, width, size);
    if (length == rest.size() || lines.size() + 1 >= most_lines) {
      lines.push_back(shortened(rest, width, size));
      break;
    }
    if (const std::size_t space = rest.rfind(' ', length); space != std::string_view::npos)
      length = space;
    lines.emplace_back(rest.substr(0, length));
    rest.remove_prefix(std::min(rest.find_first_not_of(' ', length), rest.size()));
  }
  return lines;
}

}  // namespace adversary
