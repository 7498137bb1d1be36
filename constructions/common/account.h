// What every construction that goes round by round tells its user, in one shape.
#pragma once

#include "constructions/common/options.h"
#include "lib/execution/json.h"
#include "lib/verify/replay.h"

namespace adversary {

struct Account {
  Witness witness;
  std::string course;  // The title, the rounds, and why they ended.
  // Guaranteed, forced and solo cost, kept apart. Called only if the victim finished.
  std::function<std::string(const Certified&)> conclusion;
  JsonObject keys;
  // For a sweep.
  std::uint64_t rounds = 0;
  std::uint64_t guarantee = 0;
  std::uint64_t steps = 0;
};

// The text around the table of rounds, whose first row is its heading.
std::string describe_course(const Witness& witness, std::string_view adversary,
                            const RoundOptions& options, Tactics played, Ending ending,
                            const std::vector<std::vector<std::string>>& rows,
                            std::string_view audited);

std::string describe_graph(std::size_t vertices, std::uint64_t edges);
std::string count_or_dash(std::optional<std::size_t> count);

// `construction`, `tactics`, `guarantee`, `ending` and `rounds`.
JsonObject common_keys(const Witness& witness, Tactics played, std::uint64_t guarantee,
                       Ending ending, const std::vector<JsonObject>& rounds);

}  // namespace adversary
