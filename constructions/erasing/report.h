// What the proofs that go round by round all say, in one shape.
#pragma once

#include "constructions/erasing/course.h"
#include "constructions/erasing/scene.h"
#include "constructions/proof/adversary.h"

namespace adversary::erasing {

// The line of progress, as a round begins.
void show_round(const Budget& budget, Tactics tactics, std::size_t round, std::size_t active);

// The parts of an account that are one proof's own.
struct Telling {
  std::string title;
  std::vector<std::vector<std::string>> table;  // Of the rounds; the first row is its heading.
  std::vector<JsonObject> rounds;

  std::uint64_t guarantee = 0;
  std::size_t stages = 0;
  std::function<JsonObject(std::size_t stage)> note;
};

// All but the conclusion.
Account account_of(Course course, const Request& request, const Telling& telling);

// For a proof whose stages are its rounds.
JsonObject round_note(const JsonObject& keys, const std::string& why, const Program& program,
                      const std::optional<Scene>& scene);

void add_keys(JsonObject& json, const Program& program, const Scene& scene);

std::string describe_graph(std::size_t vertices, std::uint64_t edges);
std::string count_or_dash(std::optional<std::size_t> count);
// "1 process", "3 processes".
std::string processes(std::size_t count);

}  // namespace adversary::erasing
