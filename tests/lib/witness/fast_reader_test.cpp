#include "lib/witness/fast_reader.h"

#include <doctest/doctest.h>

#include "lib/base/mix.h"

using namespace adversary;

TEST_CASE("whatever the short cut takes, the JSON parser reads in the same way") {
  const std::array<std::string, 4> lines = {
      R"({"p":0,"op":"try"})", R"({"p":12,"op":"write","var":"C[1][0]","value":10,"line":14})",
      R"({"p":3,"op":"read","var":"X","value":null,"line":7,"file":"ya-2"})",
      R"({"p":16777216,"op":"flip","value":true,"line":999999999999999999})"};
  const std::string_view letters = "0019-.e\"\\,:{} \t\x7F\xC3np";
  const auto parts = [](const StepLine& s) {
    return std::tie(s.process, s.op, s.var, s.value, s.line, s.file);
  };
  Rng rng(1);
  int taken = 0;
  for (int round = 0; round < 4000; ++round) {
    std::string line = lines[round % lines.size()];
    if (round < 4) REQUIRE(parse_step_fast(line));
    line.replace(rng.below(line.size()), rng.below(2), rng.below(2),
                 letters[rng.below(letters.size())]);
    const std::optional<StepLine> usual = parse_step_fast(line);
    if (!usual) continue;
    ++taken;
    CAPTURE(line);
    // The space sends it the long way.
    const StepLine parsed = std::get<StepLine>(parse_line(" " + line));
    CHECK((parts(*usual) == parts(parsed)));
  }
  CHECK(taken > 1000);
  CHECK(taken < 2000);
}
