// The parts of a proof's figure, and how they flow onto pages.
#pragma once

#include <functional>

#include "lib/render/drawing.h"

namespace adversary::figures {

inline constexpr double margin = 3;
inline constexpr double text_size = 7;
inline constexpr double line_height = 8.5;
// A block of this height still fits on a page with its heading and its legend.
inline constexpr double tallest_block = 440;

// A page may end between two blocks. Each page then has the heading and the legend.
struct Section {
  Drawing heading;
  std::vector<Drawing> blocks;
  Drawing legend;
};

// A legend's entries fill its lines from left to right.
class Legend {
 public:
  // The function draws the symbol, at most 12 points wide, about the point that it is given.
  void add(const std::string& words, const std::function<void(Drawing&, Point2)>& symbol);
  void add_sentence(const std::string& words);
  const Drawing& drawing() const { return drawing_; }

 private:
  Drawing drawing_;
  double x_ = paper_width;
};

// Writes a label, shortened to the width.
void letter(Drawing& d, Point2 at, std::string_view text, double width,
            Shape::Anchor anchor = Shape::Anchor::start, Colour colour = Colour::black);
void letter_bold(Drawing& d, Point2 at, std::string_view text, double width);
Drawing heading_of(std::string_view title);

// Sets the drawings side by side, and returns a block for each line that they fill.
std::vector<Drawing> in_lines(const std::vector<Drawing>& drawings);

std::vector<Drawing> pages_of(const std::vector<Section>& sections, const std::string& title);

}  // namespace adversary::figures
