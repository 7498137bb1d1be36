// The results in words and tables, which both the terminal and the page show.
#pragma once

#include "apps/report/results.h"

namespace adversary::report {

struct TableCell {
  enum class Tone : std::uint8_t { plain, good, bad, faint };

  std::string text;
  Tone tone = Tone::plain;
  const Evidence* evidence = nullptr;
  std::vector<std::string> notes;  // Each becomes a footnote, unless it is empty.

  // The places of its notes among a chapter's footnotes, counted from 1.
  std::vector<std::size_t> note_numbers(const std::vector<std::string>& footnotes) const;
};

using Tone = TableCell::Tone;
using Row = std::vector<TableCell>;

// A cell without a figure has letters, because a dash before a footnote reads as a minus sign.
inline constexpr const char* no_figure = "n/a";

struct Chapter {
  std::string title;
  std::vector<std::string> lead;  // These sentences say how to read the table.
  std::vector<Row> rows;          // The first is the heading.
  std::vector<std::string> remarks;

  // Each note once, in the order of their first use.
  std::vector<std::string> footnotes() const;
};

struct Document {
  std::string title;
  TableCell verdict;
  std::vector<std::string> notices;  // These bear on the whole report.
  Chapter correctness;
  Chapter fences;
  Chapter costs;
  Chapter proofs;
  Chapter space;

  std::array<const Chapter*, 5> chapters() const {
    return {&correctness, &fences, &costs, &proofs, &space};
  }
};

// It points into the results.
Document document_of(const Results& results);

// The advice for a lock that lacks `sides 2`; nothing for any other.
std::optional<std::string> sides_hint(const Results& results);

}  // namespace adversary::report
