// A construction as its users see it: one entry of the list in constructions/list.cpp.
#pragma once

#include <functional>

#include "constructions/proof/bound.h"
#include "constructions/proof/request.h"
#include "constructions/proof/terms.h"
#include "lib/verify/replay.h"

namespace adversary {

// What a run tells its user.
struct Account {
  Witness witness;
  std::string course;  // The title, the rounds, and why they ended.
  // Guaranteed, forced and solo cost, kept apart. If there is one, it is for the outcome `ok`.
  std::function<std::string(const Certified&)> conclusion;
  JsonObject keys;

  std::uint64_t guarantee = 0;
  std::uint64_t rounds = 0;
  std::uint64_t steps = 0;
  bool capped = false;  // By --rounds.
};

struct Adversary {
  struct Help {
    std::string summary;
    std::string example;  // What follows the construction's name.
  };
  struct Exhibit {
    std::string lock;
    std::uint32_t n = 0;
    Order order;
  };

  std::string_view name;
  Terms terms;
  Steering steering = Steering::rounds;
  // Throws InputError if the lock is outside the terms.
  std::function<Account(const ProgramPtr&, const Request&)> play;

  // From the text of -f, which only a theorem that `assumes_adaptivity` is given.
  std::function<Bound(const std::optional<std::string>&)> bound;
  bool assumes_adaptivity = false;
  bool is_about_contention = false;

  Help construct_help;
  Help sweep_help;
  Exhibit exhibit;  // For `demo`.
};

}  // namespace adversary
