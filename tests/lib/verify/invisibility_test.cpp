#include "lib/verify/invisibility.h"

#include <doctest/doctest.h>

#include "tests/support/programs.h"

using namespace adversary;

namespace {

// A digit is a step of that process; a, b, c are commits of processes 0, 1, 2.
Invisibility judged(const std::string& entry, const std::string& turns,
                    Conditions conditions = Conditions::regular,
                    std::optional<ProcessId> exposed = {}) {
  const auto program = testing::from_text(
      "algorithm t\nshared X: int = 0\nshared Y: int = 0\nshared Own[q in 0..N-1]: int = 0 at q\n"
      "entry { " +
          entry + " }\nexit { }",
      3, true);
  std::vector<Move> moves;
  for (const char turn : turns) {
    const bool commits = turn >= 'a';
    moves.push_back({static_cast<ProcessId>(turn - (commits ? 'a' : '0')),
                     commits ? Move::Kind::commit : Move::Kind::step});
  }
  return check_invisibility(program, moves, conditions, exposed);
}

std::string broken(const Invisibility& found) {
  return found.violation ? found.violation->substr(0, found.violation->find(':')) : "nothing";
}

}  // namespace

TEST_CASE("each of IN1-IN5 is refused when it is the first to fail") {
  const std::string write_or_read = "if p == 0 { X := 1 } else { var x = X }; fence";
  CHECK(broken(judged(write_or_read, "0011")) == "nothing");
  CHECK(broken(judged(write_or_read, "00a11")) == "IN1");
  CHECK(broken(judged("", "00")) == "IN2");
  CHECK(broken(judged("X := 1; X := 2; fence", "00a11b0a")) == "IN3");
  CHECK(broken(judged("var x = Own[1]; fence", "001")) == "IN4");
  CHECK(broken(judged(write_or_read, "0011a")) == "IN5");
  CHECK(broken(judged("fence", "a")) == "no execution");
}

TEST_CASE("a pile is semi-regular in the order of the ids, and regular without its top") {
  CHECK(broken(judged("X := 1; fence", "0011ab", Conditions::semi_regular)) == "nothing");
  CHECK(broken(judged("X := 1; fence", "0011ba", Conditions::semi_regular)) == "order");
  CHECK(broken(judged("X := 1; fence", "0011ab")) == "IN5");
  CHECK(broken(judged("X := 1; fence", "0011ab", Conditions::regular, ProcessId{1})) == "nothing");
}

TEST_CASE("a write carries what its process knew when it was issued, not when it is committed") {
  const auto aware_of = [](const std::string& middle) {
    const std::string entry =
        "if p == 0 { X := 1 } else if p == 1 { " + middle + " } else { var y = Y }; fence";
    return judged(entry, "00a111b22").participants.at(ProcessId{2}).aware_of.size();
  };
  CHECK(aware_of("var x = X; Y := 1") == 3);
  CHECK(aware_of("Y := 1; var x = X") == 2);
}

TEST_CASE("a read from the buffer is not critical, and a commit is") {
  const std::string entry = "X := 1; var x = X; x := X; fence";
  CHECK(judged(entry, "000").participants.at(ProcessId{0}).critical == 0);
  CHECK(judged(entry, "000a0").participants.at(ProcessId{0}).critical == 2);
}
