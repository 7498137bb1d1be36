// The viewer: one HTML file that holds its script, its style and its witnesses.
#pragma once

#include <iosfwd>
#include <span>

#include "lib/render/trace.h"

namespace adversary {

// A witness of a page, which its name addresses.
struct Exhibit {
  const Trace* trace = nullptr;
  std::string name;
  std::string command;  // That repeats it, if that is known.
};

// With a front, which is HTML, the page opens on that, and its links lead to the witnesses.
void write_viewer(std::ostream& out, std::span<const Exhibit> exhibits,
                  std::string_view front = {});
// With several traces the page has a link to each, and shows one at a time.
void write_viewer(std::ostream& out, std::span<const Trace> traces);
// Writes the file whole or not at all.
void save_viewer(const std::string& path, std::span<const Trace> traces);

}  // namespace adversary
