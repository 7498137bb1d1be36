#include <fmt/core.h>

#include "apps/report/document.h"
#include "apps/report/output.h"
#include "lib/render/table.h"

namespace adversary::report {
namespace {

// If it is brief, it leaves out the rows that are faint.
std::string chapter_as_text(const Chapter& chapter, bool is_brief) {
  const std::vector<std::string> footnotes = chapter.footnotes();
  std::vector<std::vector<std::string>> rows;
  for (const std::vector<TableCell>& cells : chapter.rows) {
    if (is_brief && cells[1].tone == TableCell::Tone::faint) continue;
    rows.emplace_back();
    for (const TableCell& cell : cells) {
      const auto note = std::ranges::find(footnotes, cell.why);
      rows.back().push_back(note == footnotes.end()
                                ? cell.text
                                : fmt::format("{} [{}]", cell.text, note - footnotes.begin() + 1));
    }
  }
  std::string text =
      fmt::format("\n{}\n{}", chapter.title, rows.size() > 1 ? text_table(rows) : "");
  for (std::size_t i = 0; i < footnotes.size(); ++i)
    text += fmt::format("  [{}] {}\n", i + 1, footnotes[i]);
  for (const std::string& remark : chapter.remarks) text += fmt::format("  {}\n", remark);
  return text;
}

}  // namespace

std::string summary_of(const Results& results) {
  Document document = document_of(results);
  // A fault in the last column gets a remark of its own, which keeps the table narrow.
  std::vector<std::vector<TableCell>>& rows = document.correctness.rows;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].back().tone == TableCell::Tone::bad)
      document.correctness.remarks.push_back(
          fmt::format("On {} memory: {} at N = {}.", rows[i][0].text,
                      name(rows[i].back().evidence->certified->outcome),
                      results.correctness[i - 1].verdicts.back().fails_at));
    rows[i].pop_back();
  }
  std::string text = fmt::format("{}\n{}\n", document.title, document.verdict.text);
  if (document.verdict.evidence != nullptr)
    text += fmt::format("  {}\n", document.verdict.evidence->command);
  for (const Chapter* chapter : document.chapters())
    text += chapter_as_text(*chapter, chapter == &document.proofs);
  return text;
}

}  // namespace adversary::report
