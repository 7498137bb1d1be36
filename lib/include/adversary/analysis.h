// The command's searches, encodings, bounds and pictures. Each is as its page of the manual says.
#pragma once

#include "adversary/adversary.h"

#pragma GCC visibility push(default)

namespace adversary::toolkit {

// Of `check` and `worst`. The adversary chooses how coins fall, whatever the lock's seed.
struct SearchOptions {
  std::string memory = "atomic";
  std::optional<std::uint32_t> passages =
      {};  // If not given, any number for check, and 1 for worst.
  std::uint32_t max_states = 50'000'000;
  std::uint32_t max_buffer = 8;
  std::uint32_t max_values = 256;
  std::size_t threads = 0;  // 0 is one for each core. They change only the time.
};

struct Finding {
  std::string outcome;  // "ok" only if every schedule was searched.
  std::uint64_t states = 0;
  std::vector<std::string> bounds;   // Those that were touched.
  std::vector<std::string> assumed;  // The result holds under these.
  std::optional<Execution> execution;
};

struct CheckOptions {
  // The others are "starvation", "order" and "release".
  std::vector<std::string> properties = {"exclusion", "progress"};
  std::uint32_t crashes = 0;
  SearchOptions search = {};
};

struct CheckResult : Finding {
  // After a whole search, the lines with a step that no schedule takes: "12", or "part:12".
  std::optional<std::vector<std::string>> unreached;
  // For each property that was asked: "holds", "fails" or "unknown".
  std::map<std::string, std::string> verdicts = {};
};

CheckResult check(const Lock& lock, const CheckOptions& options = {}, const Limits& limits = {});

struct WorstResult : Finding {
  bool unbounded = false;
  std::optional<std::uint64_t> maximum;  // If the search was whole, and there is one.
  std::uint64_t at_least = 0;
};

WorstResult worst(const Lock& lock, std::string_view measure, const SearchOptions& options = {},
                  const Limits& limits = {});

struct HuntOptions {
  std::string measure = "cc-wb";
  std::string memory = "atomic";
  std::uint32_t passages = 1;
  std::uint64_t effort = 100'000'000;  // In steps; Limits::max_steps may lower it.
  std::uint64_t seed = 0;
  std::size_t threads = 0;
};

struct HuntResult {
  Execution execution;  // Its cost is a lower bound, unless it is exact.
  std::string found_by;
  bool exact = false;
  bool capped = false;  // The effort allowed no longer execution.
  bool unbounded = false;
  std::vector<std::string> assumed = {};  // The result holds under these.
};

HuntResult hunt(const Lock& lock, const HuntOptions& options = {}, const Limits& limits = {});

struct Encoded {
  std::string file;        // The bytes that `adversary encode -o` writes.
  std::string bits;        // '0' and '1'.
  std::uint64_t cost = 0;  // State changes.
};

// Fan and Lynch's code for an order of entry; the identity if it is empty. Throws Error if the lock
// shows a fault instead.
Encoded encode(const Lock& lock, const std::vector<std::uint32_t>& order = {},
               const Limits& limits = {}, std::string_view code = "paper");  // Or "compact".

struct Recovered {
  std::vector<std::uint32_t> order;
  Execution execution;
  bool earlier_edition =
      false;  // It was made with a lock of the catalogue that has been mended since.
};

// Takes the file or the bits.
Recovered decode(const Lock& lock, std::string_view encoding, const Limits& limits = {});

// What a construction's theorem guarantees at N. Numbers are in decimal, or powers such as
// "10^100". Only "fences" takes an adaptivity, as in "exponential:2".
std::string guarantee(std::string_view construction, const std::string& n,
                      const std::optional<std::string>& adaptivity = {});

struct Needed {
  std::string n;
  bool least = true;  // Otherwise it is enough, but fewer may be too.
};

Needed processes_needed(std::string_view construction, const std::string& cost,
                        const std::optional<std::string>& adaptivity = {});

// Both verify the witness, and return the text of a file. The page is HTML that works offline; a
// figure is "svg", "tikz", "dot", "perfetto" or "csv".
std::string page(std::string_view witness, const Limits& limits = {});
std::string figure(std::string_view witness, std::string_view format = "svg",
                   const Limits& limits = {});

}  // namespace adversary::toolkit

#pragma GCC visibility pop
