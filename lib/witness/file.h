// The witness as JSON Lines. notes/witness.md gives the format.
#pragma once

#include <functional>
#include <stdexcept>
#include <variant>

#include "lib/base/json.h"
#include "lib/witness/witness.h"

namespace adversary {

inline constexpr std::uint64_t witness_version = 3;

// How many of the measures a header of that version gives.
constexpr std::size_t costs_claimed_in(std::uint64_t version) {
  return version < 3 ? first_costs : cost_names.size();
}

// What a header says of its execution.
struct Claims {
  Outcome outcome = Outcome::ok;
  std::optional<ProcessId> victim;  // Nothing only if nobody moved.
  Costs cost;                       // The victim's costliest passage in the witness's measure.
  std::optional<Costs> solo;        // Its passage when alone; nothing if it cannot finish alone.
  Costs total;                      // Of all processes.
  std::uint32_t contention = 0;     // Processes in the witness.
  std::uint64_t events = 0;
};

// Called before each step of the replay that finds the claims. It may throw.
using Pace = std::function<void()>;

// Replays the moves under the meter. Each line is handed over without its line end.
void write_witness(const Witness& witness, const std::function<void(std::string_view)>& emit,
                   const Pace& pace = {});

// What its header would say.
Claims claims_made(const Witness& witness, const Pace& pace = {});

// Its first line alone.
std::string header_line(const Witness& witness, const Pace& pace = {});

// The line of one step.
JsonObject step_keys(const Program& program, const Event& event);

struct Header {
  std::uint64_t version = witness_version;
  ProgramPtr program;
  MemoryModel memory = MemoryModel::atomic;
  std::string made_by;
  Cost measure = Cost::cc_wb;
  Claims claims;
  std::optional<std::uint64_t> cycle_start;
  std::vector<ProcessId> crashed;
};

struct StepLine {
  ProcessId process{};
  Op op = Op::try_;
  std::optional<std::string> var;
  std::optional<Value> value;
  std::optional<std::uint64_t> line;
  std::optional<std::string> file;
};
struct NoteLine {
  std::string json;
};
struct LastLine {
  std::uint64_t events = 0;
};

// Both throw InvalidWitness.
// Messages call the lock's file `lock_path`, or else by the lock's name.
Header parse_header(std::string_view line, const std::string& lock_path = {});
std::variant<StepLine, NoteLine, LastLine> parse_line(std::string_view line);

// What a reader is shown of an annotation. Any part may be empty.
struct NoteSummary {
  std::string kind;
  std::optional<std::uint64_t> round;
  std::string phase;
  std::string title;    // "Round 2: erase"
  std::string figures;  // "round 2, active 64, move erase"
  std::string why;
};
NoteSummary summarize_note(std::string_view line);

}  // namespace adversary
