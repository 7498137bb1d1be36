// The viewer: one HTML file that holds its script, its style and its witnesses.
#pragma once

#include <span>

#include "lib/render/trace.h"

namespace adversary {

// With several traces the page has a link to each, and shows one at a time. Writes the file whole
// or not at all.
void save_viewer(const std::string& path, std::span<const Trace> traces);

}  // namespace adversary
