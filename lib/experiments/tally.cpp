#include "lib/experiments/tally.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "lib/math/student.h"

namespace adversary::sweep {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Spread, count, least, greatest, sum, sum_of_squares, of_greatest)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Tally, runs, spreads, words_by_length, outcome, message, refused,
                                   halts)

void Spread::add(std::uint64_t value, std::vector<std::uint64_t> with) {
  const auto real = static_cast<double>(value);
  merge({1, value, value, value, real * real, std::move(with)});
}

void Spread::merge(const Spread& later) {
  if (count == 0 || later.greatest > greatest) {
    greatest = later.greatest;
    of_greatest = later.of_greatest;
  }
  least = std::min(least, later.least);
  count += later.count;
  sum += later.sum;
  sum_of_squares += later.sum_of_squares;
}

double Spread::margin() const {
  const auto n = static_cast<double>(count);
  const double variance = std::max(0.0, (sum_of_squares - n * mean() * mean()) / (n - 1));
  return student_95(count - 1) * std::sqrt(variance / n);
}

void Tally::stop(const Certified& certified, const std::string& which) {
  outcome = certified.outcome;
  message = outcome != Outcome::limit ? certified.finding
            : certified.limit.empty() ? "a limit cut the work short"
                                      : certified.limit;
  if (!which.empty()) message.insert(0, "with " + which + ": ");
}

void Tally::merge(const Tally& later) {
  if (outcome != Outcome::ok) return;
  runs += later.runs;
  for (const auto& [name, spread] : later.spreads) spreads[name].merge(spread);
  for (const auto& [length, words] : later.words_by_length) words_by_length[length] += words;
  outcome = later.outcome;
  message = later.message;
  refused = later.refused;
  halts += later.halts;
}

std::string to_text(const std::vector<Tally>& tallies) {
  return nlohmann::json(tallies).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::optional<std::vector<Tally>> tallies_from(std::string_view text) {
  try {
    nlohmann::json tallies = nlohmann::json::parse(text);
    for (nlohmann::json& tally : tallies) {
      // The first format of resume files lacks these two.
      tally.emplace("refused", false);
      tally.emplace("halts", 0);
    }
    return tallies.get<std::vector<Tally>>();
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

}  // namespace adversary::sweep
