#include "lib/verify/covering.h"

#include <doctest/doctest.h>

#include "tests/support/programs.h"

using namespace adversary;

namespace {

// A digit is a step of that process; a, b, ... are invocations by processes 0, 1, ...; a space ends
// a segment. A read of an open cell returns the value that is being written.
std::string broken(const std::string& entry, const std::string& turns,
                   const std::string& covering = "", std::int64_t c = 0) {
  const auto program = testing::from_text(
      "algorithm t\nshared X: int = 0\nshared Y: int = 0\nentry { " + entry + " }\nexit { }", 4);
  CoveringClaim claim{.c = c, .segment_lengths = {0}};
  for (const char p : covering) claim.covering.insert(static_cast<ProcessId>(p - '0'));
  std::vector<Move> moves;
  for (const char turn : turns) {
    if (turn == ' ') {
      claim.segment_lengths.push_back(0);
      continue;
    }
    const bool invokes = turn >= 'a';
    moves.push_back({static_cast<ProcessId>(turn - (invokes ? 'a' : '0')),
                     invokes ? Move::Kind::invoke : Move::Kind::step});
    ++claim.segment_lengths.back();
  }
  const auto violation = check_covering(program, moves, claim);
  return violation ? violation->substr(0, violation->find(':')) : "nothing";
}

}  // namespace

TEST_CASE("each condition on a covering computation is refused when it is the first to fail") {
  const std::string write_and_read = "X := 1; var x = X";
  CHECK(broken(write_and_read, "012 0b 0c", "12") == "nothing");
  CHECK(broken("X := p; var x = X", "012 0b 0c", "12") == "solo");
  CHECK(broken(write_and_read, "01 0") == "(7.4)");
  CHECK(broken(write_and_read, "0 00") == "(7.11)");
  CHECK(broken("var x = X", "01 0", "1") == "(7.6)");
  CHECK(broken("if p == 0 { X := 1 } else { Y := 1 }", "01 0b", "1") == "R1");
  CHECK(broken(write_and_read, "012 0b 0", "12") == "R2");
  CHECK(broken("", "0 0") == "R3");
  CHECK(broken(write_and_read, "01 01") == "R4");
  CHECK(broken("if p == 0 { var x = X; Y := 1 } else { var y = Y; X := 1 }", "01 01 01") == "R4");
  CHECK(broken(write_and_read, "012 0b 0c", "12", 3) == "rank");
}
