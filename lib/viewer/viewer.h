// The viewer: one HTML file that holds its script, its style and its witnesses.
#pragma once

#include <iosfwd>
#include <span>

#include "lib/render/trace.h"

namespace adversary {

// A witness in a page. The URL fragment `#name` selects it.
struct EmbeddedWitness {
  const Trace* trace = nullptr;
  std::string name;
  std::string command;  // This command reproduces the witness. It is empty if none is known.
};

// If the HTML `front` is given, the page opens on it, and its links lead to the witnesses.
void write_viewer(std::ostream& out, std::span<const EmbeddedWitness> embedded,
                  std::string_view front = {});
// With several traces the page has a link to each, and shows one at a time.
void write_viewer(std::ostream& out, std::span<const Trace> traces);

}  // namespace adversary
