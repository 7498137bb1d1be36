// Charts of measurements, with their fitted curves and their bounds.
#pragma once

#include "lib/math/growth.h"
#include "lib/render/drawing.h"

namespace adversary {

struct Chart {
  struct Series {
    enum class Style : std::uint8_t {
      measured,   // Marks alone.
      capped,     // Triangles that point upwards: the true value may be higher.
      baseline,   // Hollow marks on a thin line.
      fitted,     // A line.
      reference,  // A dashed line.
    };

    std::string name;
    Style style = Style::measured;
    std::vector<Measurement> points;
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series;
};

// Two abreast. An axis that spans more than a factor of 30 is logarithmic, if it can be.
Drawing draw_charts(const std::vector<Chart>& charts, std::string title);

}  // namespace adversary
