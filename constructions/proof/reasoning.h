// Why a round of a proof went as it did: the test that chose its case, and the inequalities that
// the proof rests on, each with this run's numbers. All texts are string literals.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "lib/base/json.h"

namespace adversary {

enum class Relation : std::uint8_t { less, at_most, greater, at_least };

struct Comparison {
  struct Side {
    template <typename Number>
    Side(std::string_view words, Number number)
        : label(words), value(static_cast<double>(number)) {}

    std::string_view label;
    double value;
  };

  Side left;
  Relation relation;
  Side right;

  bool holds() const;
};

struct Inequality {
  enum class Role : std::uint8_t { test, bound };

  Role role;
  std::string_view name;  // This is its number in the paper, if it has one.
  std::string_view meaning;
  Comparison comparison;  // It holds.
};

struct Reasoning {
  // Returns whether the comparison holds. If it does not, its negation is recorded.
  bool test(std::string_view name, Comparison comparison, std::string_view if_so,
            std::string_view if_not);
  // The proofs hold for every lock, so this throws std::logic_error if the comparison does not.
  void require(std::string_view name, const Comparison& comparison, std::string_view meaning);
  void reach(std::string_view proof_case);
  void append(const Reasoning& more);

  std::vector<JsonObject> inequality_keys(std::size_t round) const;
  // Adds the keys `inequalities` and `cases`.
  void add_keys(JsonObject& json, std::size_t round) const;

  std::vector<Inequality> inequalities;
  std::vector<std::string_view> cases;  // The round reached these, each listed once.
};

struct ProofCase {
  std::string_view name;
  std::string_view meaning;
  bool is_paper_only = false;  // The greedy tactics have no such case.
};

// Returns the text on the inequalities and the cases of a run, and adds its keys `inequalities` and
// `cases`. There is one Reasoning for each round.
std::string describe_reasoning(std::span<const Reasoning> rounds, std::span<const ProofCase> cases,
                               bool is_paper, JsonObject& json);

}  // namespace adversary
