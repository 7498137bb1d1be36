#include "lib/verify/activity.h"

#include <doctest/doctest.h>

#include <map>

#include "lib/schedule/run.h"
#include "lib/verify/certify.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

// Two characters for each event: the process, and t, s, e, x or r. The victim is process 0.
Activity after(std::string_view events, std::uint32_t admits = 1) {
  const std::map<char, Op> ops = {
      {'t', Op::try_}, {'s', Op::read}, {'e', Op::enter}, {'x', Op::exit}, {'r', Op::rem}};
  Activity activity(ProcessId{0}, admits);
  for (std::size_t at = 0; at < events.size(); at += 3)
    activity.observe(
        {.process = static_cast<ProcessId>(events[at] - '0'), .op = ops.at(events[at + 1])});
  return activity;
}

}  // namespace

TEST_CASE("interval contention counts each process once, and point contention the most at a time") {
  const Contention met =
      after("4t 4e 4x 4r 1t 0t 1e 1x 1r 2t 2e 2x 2r 1t 1e 1x 1r 3t 3e 3x 3r 0e 0x 0r 5t 6t 7t")
          .contention();
  CHECK(met.point == 2);
  CHECK(met.interval == 4);
}

TEST_CASE("response time counts rounds, while there is room and somebody wants it") {
  CHECK(after("0t 0s 0s 0e").response_time() == 3);
  CHECK(after("0t 1t 0s 0s 0s 0s 0s 1s 0e").response_time() == 3);
  CHECK(after("0t 1t 0s 1s 0s 1s 0s 1s 0e").response_time() == 4);
  CHECK(after("0t 0e 1t 1s 0s 1s 0s 1s 0x 1e").response_time() == 1);
  CHECK(after("0t 0e 1t 1s 0s 1s 0s 1e", 2).response_time() == 3);
  CHECK(after("0t 0e 0x 0s 0s 0s 0s 0r").response_time() == 1);
}

TEST_CASE("a run that passes a few at a time has all processes, and that point contention") {
  for (const MemoryModel memory : {MemoryModel::atomic, MemoryModel::tso}) {
    const Certified certified = certify(run(
        testing::from_catalogue("yang-anderson", 20, has_buffers(memory)),
        {.schedule = Schedule::random, .memory = memory, .passages = 2, .point_contention = 3}));
    CHECK(certified.contention == 20);
    CHECK(certified.passages == 40);
    CHECK(certified.met.point == 3);
  }
}

TEST_CASE("space is what is declared, and what a run touches") {
  const Certified alone =
      certify(run(testing::from_catalogue("lamport-fast", 100), {.schedule = Schedule::solo}));
  CHECK(alone.cells_declared == 102);
  CHECK(alone.cells_touched == 3);
  CHECK_FALSE(testing::from_catalogue("choy-singh", 2)->declared_cells());
}
