#include "lib/schedule/run.h"

#include <doctest/doctest.h>

#include "lib/verify/certify.h"
#include "tests/support/programs.h"

using namespace adversary;
using testing::from_catalogue;

TEST_CASE("lamport-fast makes seven accesses alone") {
  const Certified solo =
      certify(run(from_catalogue("lamport-fast", 1U << 20), {.schedule = Schedule::solo}));
  CHECK(solo.cost[Cost::steps] == 7);
  CHECK(solo.contention == 1);
  CHECK(solo.cost == solo.solo);
}

// certify() holds the Meter against the verifier's own count, in all ten measures.
TEST_CASE("correct locks finish under every schedule, on atomic and TSO memory") {
  for (const std::string lock : {"bakery", "burns", "cas-tree", "lamport-fast", "mcs", "peterson",
                                 "test-and-set", "ticket", "yang-anderson"}) {
    CAPTURE(lock);
    const std::uint32_t n = 5;
    for (const MemoryModel memory :
         {MemoryModel::atomic, MemoryModel::tso, MemoryModel::tso_coalescing}) {
      const auto program = from_catalogue(lock, n, has_buffers(memory));
      for (std::uint64_t seed = 1; seed < 8; ++seed) {
        const Schedule schedule = seed < 3 ? static_cast<Schedule>(seed) : Schedule::random;
        const Certified certified = certify(run(program, {schedule, memory, seed, 3}));
        CHECK(certified.outcome == Outcome::ok);
        CHECK(certified.contention == n);
      }
    }
  }
}

TEST_CASE("random schedules find broken exclusion") {
  const auto breaks = [](const std::string& lock, std::uint32_t n, MemoryModel memory) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
      const Witness witness =
          run(from_catalogue(lock, n, has_buffers(memory)), {Schedule::random, memory, seed, 8});
      if (witness.outcome == Outcome::exclusion_violated)
        return certify(witness).outcome == witness.outcome;
    }
    return false;
  };
  CHECK(breaks("peterson-swapped", 2, MemoryModel::atomic));
  CHECK(breaks("peterson-unfenced", 2, MemoryModel::tso));
  CHECK(breaks("lamport-fast", 3, MemoryModel::safe));
  CHECK_FALSE(breaks("peterson-unfenced", 2, MemoryModel::atomic));
}

TEST_CASE("a deadlock is a fair cycle, and a limit is no verdict") {
  const auto stuck = testing::from_text(
      "algorithm t\nshared L: bool = false\nentry { await not tas(L) }\nexit { }", 3);
  for (const Schedule schedule : {Schedule::sequential, Schedule::round_robin, Schedule::random}) {
    CHECK(certify(run(stuck, {.schedule = schedule})).outcome == Outcome::no_progress);
  }
  CHECK(certify(run(stuck, {.budget = Budget().with_steps(9)})).outcome == Outcome::limit);
}
