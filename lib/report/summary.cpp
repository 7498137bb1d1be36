// The document as text for a terminal.
#include <fmt/core.h>

#include "lib/render/table.h"
#include "lib/report/document.h"
#include "lib/report/output.h"

namespace adversary::report {
namespace {

std::string chapter_as_text(const Chapter& chapter) {
  const std::vector<std::string> footnotes = chapter.footnotes();
  std::vector<std::vector<std::string>> rows;
  for (const TableRow& cells : chapter.rows) {
    rows.emplace_back();
    for (const TableCell& cell : cells) {
      std::string& text = rows.back().emplace_back(cell.text);
      for (const std::size_t number : cell.note_numbers(footnotes))
        text += fmt::format(" [{}]", number);
    }
  }
  std::string text =
      fmt::format("\n{}\n{}", chapter.title, rows.size() > 1 ? text_table(rows) : "");
  for (std::size_t i = 0; i < footnotes.size(); ++i)
    text += fmt::format("  [{}] {}\n", i + 1, footnotes[i]);
  for (const std::string& sentence : chapter.lead) text += fmt::format("  {}\n", sentence);
  for (const std::string& remark : chapter.remarks) text += fmt::format("  {}\n", remark);
  return text;
}

}  // namespace

std::string summary_of(const Results& results) {
  Document document = document_of(results);
  // The column of errors is shown only if it has a failure, which keeps the table narrow.
  std::vector<TableRow>& rows = document.correctness.rows;
  if (std::ranges::none_of(rows,
                           [](const TableRow& row) { return row.back().tone == Tone::bad; })) {
    for (TableRow& row : rows) row.pop_back();
  }
  std::string text = fmt::format("{}\n{}\n", document.title, document.verdict.text);
  if (document.verdict.evidence != nullptr)
    text += fmt::format("  {}\n", document.verdict.evidence->command);
  for (const std::string& notice : document.notices) text += notice + '\n';
  for (const Chapter* chapter : document.chapters()) text += chapter_as_text(*chapter);
  return text;
}

}  // namespace adversary::report
