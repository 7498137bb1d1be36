// HTML that works offline.
#pragma once

#include <iosfwd>

#include "lib/render/trace.h"

namespace adversary {

// The title is text, and the body is HTML.
std::string plain_page(std::string_view title, std::string_view body);

// Writes the viewer's data as JSON that is safe inside a <script> element. Its types are in
// lib/viewer/data.js.
void write_viewer_data(std::ostream& out, const Trace& trace,
                       const std::optional<JsonObject>& theorem);

}  // namespace adversary
