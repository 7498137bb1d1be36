#include "constructions/sweep/bounds.h"

#include <fmt/core.h>

#include "constructions/metasteps/table.h"
#include "lib/language/source.h"
#include "lib/math/counting.h"
#include "lib/math/covering_bounds.h"
#include "lib/math/kim_bounds.h"

namespace adversary::sweep {
namespace {

// What the theorem says of every lock in its class, with `k` for the amount.
std::string claim(Bound bound, const std::string& k) {
  if (bound == Bound::metasteps) {
    return fmt::format(
        "Fan and Lynch, Theorem 7.5: in some order of entry, one passage of every process has a\n"
        "total state-change cost of at least {}.\n",
        k);
  }
  if (bound == Bound::covering) {
    return fmt::format(
        "Kim, Theorem 7.2: in a lock that is safe on nonatomic registers, some process that runs\n"
        "alone accesses at least {} distinct cell(s) before it enters.\n",
        k);
  }
  if (bound == Bound::fences) {
    return fmt::format(
        "Ben-Baruch and Hendler, Theorem 3: in an f-adaptive lock under TSO, some passage has at\n"
        "least {} fence(s), while just one process more than that takes part.\n",
        k);
  }
  return fmt::format(
      "Kim, Theorem {}: some process takes at least {} critical events, try and enter "
      "included{}.\n",
      bound == Bound::rmr ? "5.2" : "6.1", k,
      bound == Bound::rmr ? "" : ",\nwhile fewer than twice as many processes take part");
}

// Readers of JSON round a number above 2^53, so a longer one is given as a string.
void add_count(JsonObject& json, std::string_view key, const std::string& count) {
  const bool is_small = count.size() <= 15 && count.find('^') == std::string::npos;
  json.add_raw(key, is_small ? count : to_json(count));
}

Answer begin(Bound bound, const Adaptivity& f) {
  Answer answer;
  answer.json.add("construction", bound_names[static_cast<std::size_t>(bound)]);
  if (bound == Bound::metasteps) answer.json.add("a", code_length.a).add("b", code_length.b);
  if (bound == Bound::fences) {
    answer.json.add("adaptivity", f.formula());
    answer.text = fmt::format("f(i) = {}\n", f.formula());
  }
  return answer;
}

std::string guarantee(Bound bound, const std::string& n, const Adaptivity& f) {
  if (bound == Bound::fences) return std::to_string(fences_guarantee(n, f));
  if (bound == Bound::covering) return std::to_string(covering_guarantee(n));
  if (bound == Bound::metasteps) return metasteps_guarantee(n, code_length);
  return std::to_string(bound == Bound::rmr ? rmr_guarantee(n) : adaptive_guarantee(n));
}

Threshold threshold(Bound bound, const std::string& k, const Adaptivity& f) {
  if (bound == Bound::fences) return fences_threshold(k, f);
  if (bound == Bound::covering) return covering_threshold(k);
  if (bound == Bound::metasteps) return metasteps_threshold(k, code_length);
  return bound == Bound::rmr ? rmr_threshold(k) : adaptive_threshold(k);
}

void add_fence_details(Answer& answer, const std::string& n, const Adaptivity& f) {
  const std::uint64_t i = fences_guarantee(n, f);
  const std::string survivors = fences_survivors(n, f, i);
  add_count(answer.json, "survivors", survivors);
  if (i > 0) {
    answer.text += fmt::format(
        "Theorem 2: at least {} are still active then.\n",
        survivors.size() <= 20 ? survivors : fmt::format("10^{}", survivors.size() - 1));
  }
  if (const auto estimate = fences_by_corollary(n, f)) {
    answer.json.add("corollary", *estimate);
    answer.text += fmt::format(
        "Corollary {} puts it at {:.2f}, the i with 3 f(i) = log log N; that is asymptotic only.\n",
        f.kind == Adaptivity::Kind::linear ? 2 : 3, *estimate);
  }
}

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

Answer guarantee_at(Bound bound, const std::string& n, const Adaptivity& f) {
  const std::string k = checked("-n", [&] { return guarantee(bound, n, f); });
  Answer answer = begin(bound, f);
  add_count(answer.json, "guarantee", k);
  answer.text += fmt::format("N = {}\n", n);
  answer.text += k != "0" ? claim(bound, k)
                          : fmt::format("The proof promises nothing below N = {}.\n",
                                        threshold(bound, "1", f).n);
  if (bound == Bound::fences) add_fence_details(answer, n, f);
  if (bound == Bound::metasteps) {
    const std::string bits = order_bits(n);
    add_count(answer.json, "log2_factorial", bits);
    answer.text += fmt::format(
        "Telling the N! orders apart takes {} bits; an encoding has at most {} cost + {} N.\n",
        bits, code_length.a, code_length.b);
  }
  return answer;
}

Answer processes_for(Bound bound, const std::string& k, const Adaptivity& f) {
  const Threshold needed = checked("-k", [&] { return threshold(bound, k, f); });
  Answer answer = begin(bound, f);
  add_count(answer.json, "n", needed.n);
  answer.json.add("least", needed.least).add("digits", needed.digits);
  answer.text += fmt::format("N >= {}", needed.n);
  if (needed.digits > 9.0) {
    answer.text +=
        fmt::format(" ({}{:.12g} digits)", needed.digits < 1e12 ? "" : "about ", *needed.digits);
  }
  answer.text +=
      fmt::format("\n{}{}", claim(bound, k),
                  needed.least ? "This is the least N for which the proof gives that.\n"
                               : "This N is enough; the least is not computed at this size.\n");
  return answer;
}

}  // namespace adversary::sweep
