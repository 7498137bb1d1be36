#include "constructions/proof/reasoning.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "lib/base/text.h"
#include "lib/render/table.h"

namespace adversary {
namespace {

std::string_view sign_of(Relation relation) {
  constexpr std::array<std::string_view, 4> signs = {"<", "<=", ">", ">="};
  return signs[static_cast<std::size_t>(relation)];
}

Relation negation_of(Relation relation) {
  constexpr std::array negations = {Relation::at_least, Relation::greater, Relation::at_most,
                                    Relation::less};
  return negations[static_cast<std::size_t>(relation)];
}

bool is_whole(double value) { return value == std::floor(value); }

std::string json_of(double value) {
  return is_whole(value) ? to_json(static_cast<std::int64_t>(value)) : to_json(value);
}

// A fraction gets as many digits as it takes to tell it from the other side.
std::string digits_of(double value, double other) {
  if (is_whole(value)) return json_of(value);
  int places = 2;
  while (places < 12 && value != other && std::abs(value - other) < std::pow(10, -places)) ++places;
  return fmt::format("{:.{}f}", value, places);
}

// Lists up to three runs of rounds, as in "rounds 1 to 3, 7".
std::string rounds_in_words(const std::vector<std::size_t>& rounds) {
  if (rounds.empty()) return "not reached";
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < rounds.size(); first = ++last) {
    while (last + 1 < rounds.size() && rounds[last + 1] == rounds[last] + 1) ++last;
    runs.push_back(first == last ? std::to_string(rounds[first])
                                 : fmt::format("{} to {}", rounds[first], rounds[last]));
  }
  if (runs.size() > 3) return fmt::format("{} rounds, from {} on", rounds.size(), rounds.front());
  return fmt::format("round{} {}", rounds.size() == 1 ? "" : "s", joined(runs));
}

std::string describe_inequalities(std::span<const Reasoning> rounds) {
  constexpr std::size_t most_rows = 32;
  std::vector<std::vector<std::string>> rows = {{"round", "", "", "this run", "", "", "against"}};
  std::vector<std::string> meanings;
  std::size_t left_out = 0;
  for (std::size_t i = 0; i < rounds.size(); ++i) {
    std::string round = std::to_string(i + 1);
    for (const auto& [role, name, meaning, comparison] : rounds[i].inequalities) {
      if (rows.size() > most_rows) {
        ++left_out;
        continue;
      }
      const auto& [left, relation, right] = comparison;
      rows.push_back({std::exchange(round, ""), std::string(name), std::string(left.label),
                      digits_of(left.value, right.value), std::string(sign_of(relation)),
                      digits_of(right.value, left.value), std::string(right.label)});
      const std::string words = wrapped(
          fmt::format(
              "{}{}: {}", name,
              role == Inequality::Role::test ? fmt::format(", with {}", sign_of(relation)) : "",
              meaning),
          "  ", "      ");
      if (std::ranges::count(meanings, words) == 0) meanings.push_back(words);
    }
  }
  if (rows.size() == 1) return "";
  return fmt::format(
      "\nThe tests that chose each case, and the inequalities that held:\n\n{}{}\n{}",
      text_table(rows),
      left_out == 0 ? "" : fmt::format("  and {} more; --json and the page have them\n", left_out),
      joined(meanings, ""));
}

}  // namespace

bool Comparison::holds() const {
  switch (relation) {
    case Relation::less: return left.value < right.value;
    case Relation::at_most: return left.value <= right.value;
    case Relation::greater: return left.value > right.value;
    default: return left.value >= right.value;
  }
}

bool Reasoning::test(std::string_view name, Comparison comparison, std::string_view if_so,
                     std::string_view if_not) {
  const bool holds = comparison.holds();
  if (!holds) comparison.relation = negation_of(comparison.relation);
  inequalities.push_back({Inequality::Role::test, name, holds ? if_so : if_not, comparison});
  return holds;
}

void Reasoning::require(std::string_view name, const Comparison& comparison,
                        std::string_view meaning) {
  if (!comparison.holds())
    throw std::logic_error(fmt::format("the construction broke {}: {} {} {}", name,
                                       comparison.left.value, sign_of(comparison.relation),
                                       comparison.right.value));
  inequalities.push_back({Inequality::Role::bound, name, meaning, comparison});
}

void Reasoning::reach(std::string_view proof_case) {
  if (std::ranges::count(cases, proof_case) == 0) cases.push_back(proof_case);
}

void Reasoning::append(const Reasoning& more) {
  inequalities.insert(inequalities.end(), more.inequalities.begin(), more.inequalities.end());
  for (const std::string_view proof_case : more.cases) reach(proof_case);
}

std::vector<JsonObject> Reasoning::inequality_keys(std::size_t round) const {
  std::vector<JsonObject> all;
  all.reserve(inequalities.size());
  for (const auto& [role, name, meaning, comparison] : inequalities) {
    all.emplace_back()
        .add("round", round)
        .add("name", name)
        .add("role", role == Inequality::Role::test ? "test" : "bound")
        .add("left_label", comparison.left.label)
        .add_raw("left", json_of(comparison.left.value))
        .add("relation", sign_of(comparison.relation))
        .add("right_label", comparison.right.label)
        .add_raw("right", json_of(comparison.right.value))
        .add("meaning", meaning);
  }
  return all;
}

void Reasoning::add_keys(JsonObject& json, std::size_t round) const {
  json.add("inequalities", inequality_keys(round)).add("cases", cases);
}

std::string describe_reasoning(std::span<const Reasoning> rounds, std::span<const ProofCase> cases,
                               bool is_paper, JsonObject& json) {
  std::vector<JsonObject> inequalities;
  for (std::size_t i = 0; i < rounds.size(); ++i)
    std::ranges::move(rounds[i].inequality_keys(i + 1), std::back_inserter(inequalities));

  std::string text = describe_inequalities(rounds) + "\nThe cases of the proof:\n";
  std::vector<JsonObject> keys;
  for (const auto& [name, meaning, is_paper_only] : cases) {
    if (is_paper_only && !is_paper) continue;
    std::vector<std::size_t> reached_in;
    for (std::size_t i = 0; i < rounds.size(); ++i) {
      if (std::ranges::count(rounds[i].cases, name) != 0) reached_in.push_back(i + 1);
    }
    keys.emplace_back()
        .add("name", name)
        .add("meaning", meaning)
        .add("reached", !reached_in.empty())
        .add("rounds", reached_in);
    text += wrapped(fmt::format("{} ({}): {}", name, rounds_in_words(reached_in), meaning), "  ",
                    "      ");
  }
  json.add("inequalities", inequalities).add("cases", keys);
  return text;
}

}  // namespace adversary
