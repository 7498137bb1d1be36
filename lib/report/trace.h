// A witness, step by step, for reading.
#pragma once

#include "lib/execution/json.h"
#include "lib/verify/replay.h"

namespace adversary {

struct Trace {
  struct Entry {
    Event event;
    std::uint16_t charged = 0;  // A bit for each measure.
  };

  Header header;
  Certified certified;
  std::vector<Entry> steps;
  std::vector<Annotation> notes;
};

// Verifies as it reads: throws InvalidWitness.
Trace read_trace(const std::string& path);

std::string steps_as_text(const Trace& trace);
std::vector<JsonObject> steps_as_json(const Trace& trace);

}  // namespace adversary
