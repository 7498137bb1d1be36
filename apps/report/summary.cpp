#include <fmt/core.h>

#include "apps/report/story.h"
#include "apps/report/telling.h"
#include "lib/render/table.h"

namespace adversary::report {
namespace {

// If it is brief, it leaves out the rows that are faint.
std::string chapter_as_text(const Chapter& chapter, bool is_brief) {
  const std::vector<std::string> footnotes = chapter.footnotes();
  std::vector<std::vector<std::string>> rows;
  for (const std::vector<Item>& items : chapter.rows) {
    if (is_brief && items[1].tone == Item::Tone::faint) continue;
    rows.emplace_back();
    for (const Item& item : items) {
      const auto note = std::ranges::find(footnotes, item.why);
      rows.back().push_back(note == footnotes.end()
                                ? item.text
                                : fmt::format("{} [{}]", item.text, note - footnotes.begin() + 1));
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

std::string summary_of(const Dossier& dossier) {
  Story story = story_of(dossier);
  // A fault in the last column gets a remark of its own, which keeps the table narrow.
  std::vector<std::vector<Item>>& rows = story.correctness.rows;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].back().tone == Item::Tone::bad)
      story.correctness.remarks.push_back(
          fmt::format("On {} memory: {} at N = {}.", rows[i][0].text,
                      name(rows[i].back().evidence->certified->outcome),
                      dossier.correctness[i - 1].holdings.back().fails_at));
    rows[i].pop_back();
  }
  std::string text = fmt::format("{}\n{}\n", story.title, story.verdict.text);
  if (story.verdict.evidence != nullptr)
    text += fmt::format("  {}\n", story.verdict.evidence->command);
  for (const Chapter* chapter : story.chapters())
    text += chapter_as_text(*chapter, chapter == &story.proofs);
  return text;
}

}  // namespace adversary::report
