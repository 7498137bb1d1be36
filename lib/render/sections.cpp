#include "lib/render/sections.h"

#include <algorithm>
#include <utility>

namespace adversary::figures {
namespace {

void append(Drawing& page, const Drawing& block) {
  page.place(block, {0, page.height});
  page.height += block.height;
  page.width = std::max(page.width, block.width);
}

}  // namespace

void Legend::add(const std::string& words, const std::function<void(Drawing&, Point2)>& symbol) {
  const double width = 16 + text_width(words, text_size);
  if (x_ + width > paper_width - margin) {
    drawing_.height += drawing_.height == 0 ? 16 : 11;
    x_ = margin;
  }
  const double y = drawing_.height - 6;
  symbol(drawing_, {x_ + 6, y});
  letter(drawing_, {x_ + 15, y}, words, width);
  x_ += width + 6;
}

void Legend::add_sentence(const std::string& words) {
  drawing_.height += 3;
  for (const std::string& line : wrapped(words, paper_width - 2 * margin, text_size, 3)) {
    drawing_.height += line_height;
    letter(drawing_, {margin, drawing_.height - 4}, line, paper_width);
  }
  x_ = paper_width;
}

void letter(Drawing& d, Point2 at, std::string_view text, double width, Shape::Anchor anchor,
            Colour colour) {
  if (!text.empty()) d.label(at, shortened(text, width, text_size), anchor, colour, text_size);
}

void letter_bold(Drawing& d, Point2 at, std::string_view text, double width) {
  constexpr double size = 7.5;
  constexpr double widening = 1.08;
  d.label(at, shortened(text, width, size * widening), Shape::Anchor::start, Colour::black, size);
  d.shapes.back().is_bold = true;
}

Drawing heading_of(std::string_view title) {
  Drawing heading{.height = 15};
  letter_bold(heading, {margin, 7}, title, paper_width - 2 * margin);
  return heading;
}

std::vector<Drawing> in_lines(const std::vector<Drawing>& drawings) {
  std::vector<Drawing> lines;
  for (const Drawing& drawing : drawings) {
    if (lines.empty() || lines.back().width + drawing.width > paper_width) lines.emplace_back();
    Drawing& line = lines.back();
    line.place(drawing, {line.width, 0});
    line.width += drawing.width;
    line.height = std::max(line.height, drawing.height);
  }
  return lines;
}

std::vector<Drawing> pages_of(const std::vector<Section>& sections, const std::string& title) {
  constexpr double gap = 8;
  const Drawing blank{title, paper_width};
  std::vector<Drawing> pages = {blank};
  for (const Section& section : sections) {
    bool has_begun = false;
    const auto end_section = [&] {
      if (!std::exchange(has_begun, false)) return;
      append(pages.back(), section.legend);
      pages.back().height += gap;
    };
    for (const Drawing& block : section.blocks) {
      const double needed =
          (has_begun ? 0 : section.heading.height) + block.height + section.legend.height + gap;
      if (pages.back().height > 0 && pages.back().height + needed > paper_height) {
        end_section();
        pages.push_back(blank);
      }
      if (!std::exchange(has_begun, true)) append(pages.back(), section.heading);
      append(pages.back(), block);
    }
    end_section();
  }
  return pages;
}

}  // namespace adversary::figures
