#include "lib/render/drawing.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "lib/render/tex_text.h"

namespace adversary {
namespace {

using Kind = Shape::Kind;

constexpr std::array<std::string_view, 8> colour_codes = {"1A1A1A", "6B6B6B", "C4C4C4", "0072B2",
                                                          "D55E00", "009E73", "E69F00", "CC79A7"};
constexpr double shade_opacity = 0.16;
constexpr int tex_font_size = 8;

// A small hollow mark needs a thin outline to stay hollow.
double outline_of(const Shape& s) {
  return (s.kind == Kind::ring || s.kind == Kind::box) && s.size < 2.5 ? 0.6 : 1.2;
}

std::string svg_shape(const Shape& s) {
  const std::string_view colour = colour_codes[static_cast<std::size_t>(s.colour)];
  const auto [x, y] = s.points.front();
  const bool hollow = s.kind == Kind::ring || s.kind == Kind::box;
  const std::string paint = fmt::format(R"(fill="#{}" stroke="#{}" stroke-width="{}")",
                                        hollow ? "FFF" : colour, colour, outline_of(s));
  switch (s.kind) {
    case Kind::label: {
      constexpr std::array<std::string_view, 3> anchors = {"start", "middle", "end"};
      std::string style = s.is_bold ? R"( font-weight="bold")" : "";
      if (s.is_turned) style += fmt::format(" transform=\"rotate(-90 {:.1f} {:.1f})\"", x, y);
      return fmt::format(
          R"(<text x="{:.1f}" y="{:.1f}" font-size="{}" text-anchor="{}" fill="#{}"{}>{}</text>)",
          x, y + s.size * 0.35, s.size, anchors[static_cast<std::size_t>(s.anchor)], colour, style,
          escaped(s.text));
    }
    case Kind::dot:
    case Kind::ring:
      return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" {}/>)", x, y, s.size, paint);
    case Kind::square:
    case Kind::box:
      return fmt::format(R"(<rect x="{0:.1f}" y="{1:.1f}" width="{2}" height="{2}" {3}/>)",
                         x - s.size, y - s.size, 2 * s.size, paint);
    case Kind::shade:
      return fmt::format(
          R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="#{}" opacity="{}"/>)",
          x, y, s.points[1].x - x, s.points[1].y - y, colour, shade_opacity);
    case Kind::frame:
      return fmt::format(
          R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="#FFF" stroke="#{}" stroke-width="{}"/>)",
          x, y, s.points[1].x - x, s.points[1].y - y, colour, s.size);
    default: break;
  }
  std::string path;
  for (std::size_t i = 0; i < s.points.size(); ++i) {
    const char command = i == 0 ? 'M' : s.kind != Kind::curve ? 'L' : i == 1 ? 'C' : ' ';
    path += fmt::format("{}{:.1f} {:.1f}", command, s.points[i].x, s.points[i].y);
  }
  if (s.kind == Kind::polygon) return fmt::format(R"(<path d="{}Z" fill="#{}"/>)", path, colour);
  if (s.kind == Kind::arrow) {
    const Point2 tip = s.points.back();
    const Point2 from = s.points[s.points.size() - 2];
    const double angle = std::atan2(tip.y - from.y, tip.x - from.x);
    for (const double side : {-0.4, 0.4}) {
      path += fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", tip.x - 6 * std::cos(angle + side),
                          tip.y - 6 * std::sin(angle + side), tip.x, tip.y);
    }
  }
  return fmt::format(R"(<path d="{}" fill="none" stroke="#{}" stroke-width="{}"{}/>)", path, colour,
                     s.size, s.kind == Kind::dashes ? R"( stroke-dasharray="4 3")" : "");
}

std::string tikz_shape(const Shape& s) {
  const std::string colour = fmt::format("adversary{}", static_cast<int>(s.colour));
  const auto at = [](Point2 p) { return fmt::format("({:.1f},{:.1f})", p.x, p.y); };
  const Point2 first = s.points.front();
  const std::string paint =
      fmt::format("draw={},fill={},line width={}pt", colour,
                  s.kind == Kind::ring || s.kind == Kind::box ? "white" : colour, outline_of(s));
  switch (s.kind) {
    case Kind::label: {
      constexpr std::array<std::string_view, 3> anchors = {"mid west", "mid", "mid east"};
      // The basic fonts come in few sizes, so one of them is scaled.
      return fmt::format(R"(\node[text={},anchor={},scale={:.3f}{}] at {} {{{}{}}};)", colour,
                         anchors[static_cast<std::size_t>(s.anchor)], s.size / tex_font_size,
                         s.is_turned ? ",rotate=90" : "", at(first), s.is_bold ? "\\bfseries " : "",
                         for_tex(s.text));
    }
    case Kind::dot:
    case Kind::ring:
      return fmt::format(R"(\path[{}] {} circle[radius={}pt];)", paint, at(first), s.size);
    case Kind::square:
    case Kind::box:
      return fmt::format(R"(\path[{}] {} rectangle {};)", paint,
                         at({first.x - s.size, first.y - s.size}),
                         at({first.x + s.size, first.y + s.size}));
    case Kind::shade:
      return fmt::format(R"(\fill[{},opacity={}] {} rectangle {};)", colour, shade_opacity,
                         at(first), at(s.points[1]));
    case Kind::frame:
      return fmt::format(R"(\path[draw={},fill=white,line width={}pt] {} rectangle {};)", colour,
                         s.size, at(first), at(s.points[1]));
    case Kind::curve:
      return fmt::format(R"(\draw[{},line width={}pt] {} .. controls {} and {} .. {};)", colour,
                         s.size, at(first), at(s.points[1]), at(s.points[2]), at(s.points[3]));
    default: break;
  }
  std::string path;
  for (const Point2& p : s.points) path += (path.empty() ? "" : " -- ") + at(p);
  if (s.kind == Kind::polygon) return fmt::format(R"(\fill[{}] {} -- cycle;)", colour, path);
  return fmt::format(R"(\draw[{},line width={}pt{}] {};)", colour, s.size,
                     s.kind == Kind::arrow    ? ",-stealth"
                     : s.kind == Kind::dashes ? ",dashed"
                                              : "",
                     path);
}

}  // namespace

void Drawing::place(const Drawing& part, Point2 corner) {
  for (const Shape& shape : part.shapes) {
    for (Point2& point : shapes.emplace_back(shape).points)
      point = {point.x + corner.x, point.y + corner.y};
  }
}

Drawing stacked(const std::vector<Drawing>& pages) {
  Drawing all{pages.front().title, std::ranges::max_element(pages, {}, &Drawing::width)->width};
  for (const Drawing& page : pages) {
    if (all.height > 0)
      all.add(Kind::line, Colour::black, {{0, all.height - 4}, {all.width, all.height - 4}}, 0.5);
    all.place(page, {0, all.height});
    all.height += page.height;
  }
  return all;
}

double scale_for_paper(const Drawing& drawing) {
  return std::min({1.0, paper_width / drawing.width, paper_height / drawing.height});
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    if (c == '&' || c == '<' || c == '>' || c == '"' || c == '\'') {
      safe += fmt::format("&#{};", static_cast<int>(c));
    } else {
      safe += static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t' ? '?' : c;
    }
    // XML forbids U+FFFE and U+FFFF, so they become U+FFFD.
    if (safe.ends_with("\xEF\xBF\xBE") || safe.ends_with("\xEF\xBF\xBF")) safe.back() = '\xBD';
  }
  return safe;
}

std::string to_svg(const Drawing& drawing) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}pt" height="{1:.0f}pt" viewBox="0 0 {0:.0f} {1:.0f}" )"
      R"(role="img" font-family="Helvetica, Arial, sans-serif">)"
      "\n<title>{2}</title>\n"
      R"(<rect width="100%" height="100%" fill="#FFF"/>)"
      "\n",
      drawing.width, drawing.height, escaped(drawing.title));
  for (const Shape& shape : drawing.shapes) svg += svg_shape(shape) + '\n';
  return svg + "</svg>\n";
}

std::string to_tikz(const Drawing& drawing, double scale) {
  std::string tikz = fmt::format(
      "% {0}\n% Needs \\usepackage{{tikz}}. To fit a column: "
      "\\resizebox{{\\linewidth}}{{!}}{{\\input{{FILE}}}}\n"
      "\\begin{{tikzpicture}}[x=1pt,y=-1pt,inner sep=0pt,scale={1:.4f},transform shape,"
      "font=\\sffamily\\fontsize{{{2}}}{{{2}}}\\selectfont]\n"
      "\\useasboundingbox (0,0) rectangle ({3:.1f},{4:.1f});\n",
      for_tex(shortened(drawing.title, 2000, 10)), scale, tex_font_size, drawing.width,
      drawing.height);
  for (std::size_t i = 0; i < colour_codes.size(); ++i)
    tikz += fmt::format("\\definecolor{{adversary{}}}{{HTML}}{{{}}}\n", i, colour_codes[i]);
  for (const Shape& shape : drawing.shapes) tikz += tikz_shape(shape) + '\n';
  return tikz + "\\end{tikzpicture}\n";
}

}  // namespace adversary
