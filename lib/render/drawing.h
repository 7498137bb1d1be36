// A picture made of a few kinds of shape, which SVG and TikZ can both show.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace adversary {

// Okabe and Ito's colours, which stay apart for the colour-blind, and three greys.
enum class Ink : std::uint8_t { black, grey, pale, blue, red, green, orange, purple };

struct Point2 {
  double x = 0;  // In points, rightwards and downwards.
  double y = 0;
};

struct Shape {
  enum class Kind : std::uint8_t { line, dashes, arrow, wash, dot, ring, square, frame, label };
  enum class Anchor : std::uint8_t { start, middle, end };

  Kind kind = Kind::line;
  Ink ink = Ink::black;
  std::vector<Point2> points;  // A path; two corners of a wash; the centre of a mark or a label.
  double size = 1;             // The width of a path, the radius of a mark, the height of a label.
  std::string text;
  Anchor anchor = Anchor::middle;
};

struct Drawing {
  std::string title;  // For those who cannot see it.
  double width = 0;
  double height = 0;
  std::vector<Shape> shapes;

  void add(Shape::Kind kind, Ink ink, std::vector<Point2> points, double size = 1) {
    shapes.push_back({kind, ink, std::move(points), size});
  }
  void label(Point2 at, std::string text, Shape::Anchor anchor = Shape::Anchor::middle,
             Ink ink = Ink::black, double size = 10) {
    shapes.push_back({Shape::Kind::label, ink, {at}, size, std::move(text), anchor});
  }
};

// One below the other, with a rule between them. There must be at least one.
Drawing stacked(const std::vector<Drawing>& pages);

// An estimate that is on the safe side for the fonts of both formats.
double text_width(std::string_view text, double size = 10);

std::string to_svg(const Drawing& drawing);
// A tikzpicture for \input. It needs no TikZ library.
std::string to_tikz(const Drawing& drawing);

// For HTML and XML, in an element or between double quotes.
std::string escaped(std::string_view text);

}  // namespace adversary
