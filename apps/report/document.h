// The results in words and tables, which both the terminal and the page show.
#pragma once

#include "apps/report/results.h"

namespace adversary::report {

struct TableCell {
  enum class Tone : std::uint8_t { plain, good, bad, faint };

  std::string text;
  Tone tone = Tone::plain;
  const Evidence* evidence = nullptr;
  std::string why;  // For a footnote.
};

struct Chapter {
  std::string title;
  std::string lead;                          // For the page only.
  std::vector<std::vector<TableCell>> rows;  // The first is the heading.
  std::vector<std::string> remarks;

  // Each reason once, in the order of their first use.
  std::vector<std::string> footnotes() const;
};

struct Document {
  std::string title;
  TableCell verdict;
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

}  // namespace adversary::report
