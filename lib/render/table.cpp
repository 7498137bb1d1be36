#include "lib/render/table.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/base/text_input.h"

namespace adversary {
namespace {

std::size_t width(const std::string& text) { return std::ranges::count_if(text, starts_character); }

}  // namespace

std::string text_table(const std::vector<std::vector<std::string>>& rows) {
  struct Column {
    std::size_t width = 0;
    bool numeric = true;
  };
  std::vector<Column> columns;
  for (const auto& row : rows) {
    columns.resize(std::max(columns.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c) {
      columns[c].width = std::max(columns[c].width, width(row[c]));
      if (&row != &rows.front() &&
          row[c].find_first_not_of("0123456789.-+e") != std::string::npos) {
        columns[c].numeric = false;
      }
    }
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t c = 0; c < row.size(); ++c) {
      const std::size_t padding = columns[c].width - width(row[c]);
      line.append(2 + (columns[c].numeric ? padding : 0), ' ').append(row[c]);
      line.append(columns[c].numeric ? 0 : padding, ' ');
    }
    text.append(line, 0, line.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

std::string wrapped(std::string_view paragraph, std::string_view first_indent,
                    std::string_view later_indent) {
  constexpr std::size_t longest_line = 100;
  std::string text;
  std::string line(first_indent);
  bool is_empty = true;
  for (const std::string_view word : split_words(paragraph)) {
    if (!is_empty && width(line) + 1 + width(std::string(word)) > longest_line) {
      text += line + '\n';
      line = later_indent;
      is_empty = true;
    }
    (line += std::exchange(is_empty, false) ? "" : " ") += word;
  }
  return text + line + '\n';
}

}  // namespace adversary
