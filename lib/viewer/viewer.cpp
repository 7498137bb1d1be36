#include "lib/viewer/viewer.h"

#include <ostream>

#include "lib/render/drawing.h"
#include "lib/render/page.h"

namespace adversary {
namespace {

// CMake generates this file, which defines the strings `page`, `style` and `script`.
#include "viewer_parts.inc"

}  // namespace

void write_viewer(std::ostream& out, std::span<const EmbeddedWitness> embedded,
                  std::string_view front) {
  out << page << "<style>\n" << style << "</style>\n" << front;
  for (const auto& [trace, name, command] : embedded) {
    out << R"(<script type="application/json" class="witness" data-name=")" << escaped(name)
        << R"(" data-headline=")" << escaped(trace->headline()) << R"(" data-command=")"
        << escaped(command) << "\">";
    write_viewer_data(out, *trace);
    out << "</script>\n";
  }
  out << "<script>\n'use strict';\n" << script << "</script>\n</html>\n";
}

void write_viewer(std::ostream& out, std::span<const Trace> traces) {
  std::vector<EmbeddedWitness> embedded;
  for (const Trace& trace : traces) embedded.push_back({&trace, trace.header.made_by});
  write_viewer(out, embedded);
}

}  // namespace adversary
