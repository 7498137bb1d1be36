#include "constructions/proof/bound.h"

#include <fmt/core.h>

#include "lib/base/errors.h"

namespace adversary {
namespace {

template <typename Evaluate>
auto checked(std::string_view option, Evaluate evaluate) {
  try {
    return evaluate();
  } catch (const std::invalid_argument& error) {
    throw InputError(
        fmt::format("{} takes a number such as 1024 or 10^100: {}", option, error.what()));
  }
}

}  // namespace

void BoundReport::add_count(std::string_view key, const std::string& count) {
  const bool is_small = count.size() <= 15 && count.find('^') == std::string::npos;
  json.add_raw(key, is_small ? count : to_json(count));
}

BoundReport guarantee_at(const Bound& bound, const std::string& n) {
  const std::string k = checked("-n", [&] { return bound.guarantee(n); });
  BoundReport report = bound.preface;
  report.add_count("guarantee", k);
  report.text += fmt::format("N = {}\n", n);
  report.text +=
      k != "0" ? bound.claim(k)
               : fmt::format("The proof promises nothing below N = {}.\n", bound.threshold("1").n);
  if (bound.add_details) bound.add_details(report, n);
  return report;
}

BoundReport processes_for(const Bound& bound, const std::string& k) {
  const Threshold needed = checked("-k", [&] { return bound.threshold(k); });
  BoundReport report = bound.preface;
  report.add_count("n", needed.n);
  report.json.add("least", needed.least).add("digits", needed.digits);
  report.text += fmt::format("N >= {}", needed.n);
  if (needed.digits > 9.0) {
    report.text +=
        fmt::format(" ({}{:.12g} digits)", needed.digits < 1e12 ? "" : "about ", *needed.digits);
  }
  report.text +=
      fmt::format("\n{}{}", bound.claim(k),
                  needed.least ? "This is the least N for which the proof gives that.\n"
                               : "This N is enough; the least is not computed at this size.\n");
  return report;
}

}  // namespace adversary
