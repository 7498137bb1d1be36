#include "constructions/metasteps/encoding_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "constructions/metasteps/compact.h"
#include "lib/base/numbers.h"
#include "lib/base/text_encoding.h"
#include "lib/base/text_input.h"
#include "lib/language/compiler/fingerprint.h"

namespace adversary::metasteps {
namespace {

constexpr std::string_view magic = "adversary-metasteps ";
constexpr std::string_view version = "2 ";
constexpr std::string_view compact_version = "3 ";
constexpr std::string_view version_without_fingerprint = "1 ";
constexpr std::size_t byte_bits = 8;
constexpr unsigned top_bit = 0x80;

std::string subject(const Program& program) {
  return fmt::format("{} {}", program.name(), program.n());
}

// Shortens a damaged header for an error message, and masks its control characters.
std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string shown(text.substr(0, longest));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return shown;
}

struct FileHeader {
  bool is_compact = false;
  std::string_view subject;
  std::optional<std::string_view> fingerprint;
  std::string_view bytes;  // These follow the header.
};

FileHeader header_of(std::string_view contents) {
  const std::size_t line_end = contents.find('\n');
  if (line_end == std::string_view::npos) throw InvalidEncoding("truncated inside the header");
  std::string_view header = contents.substr(magic.size(), line_end - magic.size());
  const bool is_compact = header.starts_with(compact_version);
  const bool has_fingerprint = is_compact || header.starts_with(version);
  if (!has_fingerprint && !header.starts_with(version_without_fingerprint)) {
    throw InvalidEncoding(fmt::format("its format has version '{}', and only 1 to 3 can be read",
                                      excerpt(header.substr(0, header.find(' ')))));
  }
  header.remove_prefix(version.size());
  FileHeader parts{is_compact, header, std::nullopt, contents.substr(line_end + 1)};
  if (has_fingerprint) {
    parts.subject = header.substr(0, header.rfind(' '));
    parts.fingerprint = header.substr(header.rfind(' ') + 1);
  }
  return parts;
}

Table from_packed(const Program& program, std::string_view contents) {
  const FileHeader header = header_of(contents);
  if (header.subject != subject(program)) {
    throw InvalidEncoding(fmt::format("it was made for the algorithm and n '{}', not '{}'",
                                      excerpt(header.subject), subject(program)));
  }

  if (header.fingerprint && *header.fingerprint != fingerprint(program)) {
    throw InvalidEncoding(
        fmt::format("it was made for another form of {}, or with other params: its fingerprint is "
                    "{}, and this lock's is {}",
                    program.name(), excerpt(*header.fingerprint), fingerprint(program)));
  }
  std::string bits;
  for (const unsigned char byte : header.bytes) {
    for (unsigned mask = top_bit; mask != 0; mask >>= 1) bits += (byte & mask) != 0 ? '1' : '0';
  }
  return header.is_compact ? from_compact(program, bits, byte_bits - 1)
                           : from_bits(bits, program.n(), byte_bits - 1);
}

// People wrap lines and put bits in groups, and jq leaves the quotes on.
std::string without_layout(std::string_view contents) {
  const std::string plain = as_plain_text(contents);
  std::string_view rest = plain;
  std::string text;
  while (!rest.empty()) {
    const std::size_t skipped = leading_blank(rest) + leading_quote(rest);
    if (skipped == 0) text += rest[0];
    rest.remove_prefix(std::max<std::size_t>(skipped, 1));
  }
  for (const std::string_view quote : {"'", "‘", "’", "`"}) {
    if (text.starts_with(quote)) text.erase(0, quote.size());
    if (text.ends_with(quote)) text.resize(text.size() - quote.size());
  }
  if (text.starts_with('0') || text.starts_with('1'))
    std::erase_if(text, [](char c) { return c == '_' || c == ','; });
  return text;
}

Table from_bare_text(const Program& program, std::string_view text, BitCode code) {
  if (text.empty()) throw InvalidEncoding("it is empty");
  // Every table starts with the C of a `try`.
  if (text.front() == 'C') return from_text(text, program.n());
  if (text.starts_with(trimmed(magic)))
    throw InvalidEncoding(
        "it is a binary file that was saved as text, which changed its bytes; copy it anew");
  if (text.front() == '{')
    throw InvalidEncoding(
        "it is JSON, and neither a table nor its bits; of the output of `encode --json`, save only "
        "the `bits` or the `text`");
  if (code == BitCode::compact) return from_compact(program, text);
  if (text.front() == '0') return from_bits(text, program.n());
  throw InvalidEncoding(
      "it is neither a file from `adversary encode`, nor a table as text (C#...$), nor its bits "
      "(0...)");
}

std::string with_replaced(std::string text, std::string_view from, char to) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++kept) {
    const bool is_match = text.compare(i, from.size(), from) == 0;
    text[kept] = is_match ? to : text[i];
    i += is_match ? from.size() : 1;
  }
  text.resize(kept);
  return text;
}

}  // namespace

std::vector<std::string> possible_originals(std::string_view contents) {
  constexpr std::string_view byte_order_mark = "\uFEFF";
  const std::string_view packed =
      contents.substr(contents.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
  const std::size_t end = packed.find_first_of("\r\n");
  if (!packed.starts_with(magic) || end == std::string_view::npos) return {std::string(contents)};

  const std::string_view line_end = packed.substr(end, packed.substr(end, 2) == "\r\n" ? 2 : 1);
  const std::string header = std::string(trimmed(packed.substr(0, end))) + '\n';
  std::vector<std::string> all;
  const auto add = [&](std::string bits) {
    if (std::ranges::count(all, bits.insert(0, header)) == 0) all.push_back(std::move(bits));
  };
  const std::string_view bits = packed.substr(end + line_end.size());
  // An editor may have ended the last line, and `sed` or `unix2dos` each line.
  for (const std::string_view added : {std::string_view(), line_end, line_end.substr(0, 1)}) {
    if (!bits.ends_with(added)) continue;
    const std::string shorter(bits.substr(0, bits.size() - added.size()));
    add(shorter);
    add(with_replaced(shorter, line_end, '\n'));
  }
  return all;
}

std::optional<EncodingSubject> subject_of_file(std::string_view contents) {
  const std::string original = possible_originals(contents).front();
  if (!original.starts_with(magic)) return std::nullopt;
  const std::string_view named = header_of(original).subject;
  const std::size_t space = named.rfind(' ');
  const std::uint32_t n = decimal<std::uint32_t>(named.substr(space + 1)).value_or(0);
  if (space == std::string_view::npos || n < 1 || n > max_processes)
    throw InvalidEncoding(
        fmt::format("its header has '{}', which is no algorithm and n", excerpt(named)));
  return EncodingSubject{excerpt(named.substr(0, space)), n};
}

std::string to_file(const Program& program, std::string_view bits, BitCode code) {
  std::string contents =
      fmt::format("{}{}{} {}\n", magic, code == BitCode::paper ? version : compact_version,
                  subject(program), fingerprint(program));
  for (std::size_t i = 0; i < bits.size(); ++i) {
    if (i % byte_bits == 0) contents += '\0';
    if (bits[i] == '1') contents.back() |= static_cast<char>(top_bit >> (i % byte_bits));
  }
  return contents;
}

std::vector<ProgramPtr> possible_editions(std::vector<ProgramPtr> editions,
                                          std::string_view contents) {
  if (contents.starts_with(magic) &&
      contents.substr(magic.size()).starts_with(version_without_fingerprint))
    return {editions.back()};
  const auto repeats =
      std::ranges::unique(editions, {}, [](const ProgramPtr& lock) { return fingerprint(*lock); });
  editions.erase(repeats.begin(), repeats.end());
  if (!contents.starts_with(magic)) return editions;
  const std::string_view header = contents.substr(0, contents.find('\n'));
  const auto matching = std::ranges::find_if(
      editions, [&](const ProgramPtr& lock) { return header.ends_with(fingerprint(*lock)); });
  return {matching == editions.end() ? editions.front() : *matching};
}

bool is_bare_bits(std::string_view contents) {
  return !contents.starts_with(magic) && contents.find('C') == std::string_view::npos;
}

Table from_file(const Program& program, std::string_view contents, BitCode code_of_bare_bits) {
  if (contents.starts_with(magic)) return from_packed(program, contents);
  return from_bare_text(program, without_layout(contents), code_of_bare_bits);
}

}  // namespace adversary::metasteps
