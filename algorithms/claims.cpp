#include "algorithms/claims.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/language/syntax/parse.h"

namespace adversary {
namespace {

constexpr std::array<std::string_view, 3> kind_prefixes = {"", "solo ", "amortized "};

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    const std::size_t first = part.find_first_not_of(' ');
    if (first != std::string_view::npos)
      parts.emplace_back(part.substr(first, part.find_last_not_of(' ') + 1 - first));
  }
  return parts;
}

std::optional<CostClaim> parse_cost(const std::string& text) {
  const std::vector<std::string> sides = split(text, ':');
  if (sides.size() != 2) return std::nullopt;
  CostClaim claim{.law = sides[1]};
  std::string_view measure = sides[0];
  for (std::size_t kind = 1; kind < kind_prefixes.size(); ++kind) {
    if (!measure.starts_with(kind_prefixes[kind])) continue;
    claim.kind = static_cast<CostClaim::Kind>(kind);
    measure.remove_prefix(kind_prefixes[kind].size());
  }
  // At a fixed N, min(k, log N) is at most linear in k.
  std::string law = claim.law == "min(k, log N)" ? "k" : claim.law;
  std::ranges::replace_if(
      law, [](char c) { return c == 'N' || c == 'k' || c == 'K'; }, 'n');
  const auto cost = std::ranges::find(cost_names, measure);
  const auto growth = std::ranges::find(growth_names, law);
  if (cost == cost_names.end() || (growth == growth_names.end() && law != "unbounded"))
    return std::nullopt;
  claim.measure = static_cast<Cost>(cost - cost_names.begin());
  if (growth != growth_names.end())
    claim.growth = static_cast<Growth>(growth - growth_names.begin());
  return claim;
}

}  // namespace

std::string CostClaim::subject() const {
  return fmt::format("{}{}", kind_prefixes[static_cast<std::size_t>(kind)], name(measure));
}

LockClaims claims_of(const Source& lock) {
  std::map<std::string, std::string> about = syntax::parse(lock).about;
  LockClaims claims{.source = about["source"],
                    .properties = split(about["properties"], ','),
                    .memory = split(about["memory"], ','),
                    .checks = split(about["check"], ';'),
                    .finding = about["finding"],
                    .exposed_by = about["exposed_by"]};
  for (const std::string& text : split(about["cost"], ';')) {
    const std::optional<CostClaim> claim = parse_cost(text);
    if (!claim) {
      throw InputError(fmt::format(
          "{}: `{}` is no cost claim, as are `dsm: log N`, `solo steps: 1` and `cc-wb: unbounded`",
          lock.name, text));
    }
    claims.costs.push_back(*claim);
  }
  return claims;
}

}  // namespace adversary
