// A trace for other tools. Each takes the places of the steps to include.
#pragma once

#include <iosfwd>

#include "lib/render/figure.h"

namespace adversary {

using Selected = std::vector<std::uint32_t>;

// The steps as in the witness, with `step`, `charged`, `why` and `paper_line`.
std::vector<JsonObject> steps_as_json(const Trace& trace, const Selected& selected);

// Graphviz: a chain of steps for each process, and reads-from edges between them.
void write_dot(std::ostream& out, const Trace& trace, const Selected& selected);
// The Trace Event format, which Perfetto opens. A step lasts a microsecond.
void write_perfetto(std::ostream& out, const Trace& trace, const Selected& selected);
void write_csv(std::ostream& out, const Trace& trace, const Selected& selected);

enum class Format : std::uint8_t { svg, tikz, dot, perfetto, csv };
inline constexpr std::array<std::string_view, 5> format_names = {"svg", "tikz", "dot", "perfetto",
                                                                 "csv"};

// Only for the two figures.
struct Layout {
  bool folds = true;
  std::size_t page_rows = usual_page_rows;  // 0 for one long page.
  std::optional<std::size_t> page;          // Only this one, counted from 1.
};

// The pages of a figure follow each other. Throws InputError for a page that there is not.
void write_as(Format format, std::ostream& out, const Trace& trace, const Selected& selected,
              const Layout& layout = {});

// RFC 4180. Text that a spreadsheet would run as a formula gets a leading '.
std::string csv_text(const std::string& text);

}  // namespace adversary
