#include "apps/viewer/viewer.h"

#include <ostream>

#include "lib/base/files.h"
#include "lib/render/drawing.h"
#include "lib/render/page.h"

namespace adversary {
namespace {

// page, style and script
#include "viewer_parts.inc"

}  // namespace

void write_viewer(std::ostream& out, std::span<const Trace> traces) {
  out << page << "<style>\n" << style << "</style>\n";
  for (const Trace& trace : traces) {
    out << R"(<script type="application/json" class="witness" data-name=")"
        << escaped(trace.header.made_by) << R"(" data-headline=")" << escaped(trace.headline())
        << "\">";
    write_viewer_data(out, trace);
    out << "</script>\n";
  }
  out << "<script>\n'use strict';\n" << script << "</script>\n</html>\n";
}

void save_viewer(const std::string& path, std::span<const Trace> traces) {
  write_whole_file(path, [&](std::ostream& out) { write_viewer(out, traces); });
}

}  // namespace adversary
