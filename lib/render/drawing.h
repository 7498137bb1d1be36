// A picture made of a few kinds of shape, which SVG and TikZ can both show.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lib/render/lettering.h"

namespace adversary {

// Three greys, and Okabe and Ito's palette, which colour-blind readers can tell apart.
enum class Colour : std::uint8_t { black, grey, pale, blue, red, green, orange, purple };

struct Point2 {
  double x = 0;  // The unit is the point, and y grows downwards.
  double y = 0;
};

struct Shape {
  enum class Kind : std::uint8_t {
    line,
    dashes,
    arrow,
    shade,
    dot,
    ring,
    square,
    box,
    label,
    curve,    // A cubic Bézier curve, of four points.
    frame,    // A white rectangle with an outline, between two corners.
    polygon,  // It is filled.
  };
  enum class Anchor : std::uint8_t { start, middle, end };

  Kind kind = Kind::line;
  Colour colour = Colour::black;
  std::vector<Point2> points;  // They are a path, two corners of a shade, or a centre.
  double size = 1;             // This is a path's width, a mark's radius or a label's height.
  std::string text;
  Anchor anchor = Anchor::middle;
  bool is_bold = false;
  bool is_turned = false;  // A turned label reads upwards.
};

struct Drawing {
  std::string title;  // Screen readers use it.
  double width = 0;
  double height = 0;
  std::vector<Shape> shapes;

  void add(Shape::Kind kind, Colour colour, std::vector<Point2> points, double size = 1) {
    shapes.push_back({kind, colour, std::move(points), size});
  }
  void label(Point2 at, std::string text, Shape::Anchor anchor = Shape::Anchor::middle,
             Colour colour = Colour::black, double size = 10) {
    shapes.push_back({Shape::Kind::label, colour, {at}, size, std::move(text), anchor});
  }
  // Copies the shapes of another drawing, with its top left corner at this point.
  void place(const Drawing& part, Point2 corner);
};

// LaTeX's `article` has 345 by 550 points for text. This leaves room for an indent and a caption.
inline constexpr double paper_width = 328;
inline constexpr double paper_height = 520;

// Stacks one or more pages vertically, with a rule between them.
Drawing stacked(const std::vector<Drawing>& pages);

std::string to_svg(const Drawing& drawing);
// Returns a tikzpicture for \input. It needs no TikZ library.
std::string to_tikz(const Drawing& drawing, double scale = 1);
// Returns the scale, at most 1, at which the drawing fits the paper.
double scale_for_paper(const Drawing& drawing);

// Escapes text for HTML and XML, inside an element or a double-quoted attribute.
std::string escaped(std::string_view text);

}  // namespace adversary
