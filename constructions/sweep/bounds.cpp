#include "constructions/sweep/bounds.h"

#include <fmt/core.h>

#include "constructions/metasteps/table.h"
#include "lib/language/source.h"
#include "lib/math/counting.h"
#include "lib/math/kim_bounds.h"

namespace adversary::sweep {
namespace {

constexpr CodeLength code_length{metasteps::bits_per_cost, metasteps::bits_per_process};

// What the theorem says of every lock in its class, with `k` for the amount.
std::string claim(Bound bound, const std::string& k) {
  if (bound == Bound::metasteps) {
    return fmt::format(
        "Fan and Lynch, Theorem 7.5: in some order of entry, one passage of every process has a\n"
        "total state-change cost of at least {}.\n",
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

Answer begin(Bound bound) {
  Answer answer;
  answer.json.add("construction", bound_names[static_cast<std::size_t>(bound)]);
  if (bound == Bound::metasteps) answer.json.add("a", code_length.a).add("b", code_length.b);
  return answer;
}

std::string guarantee(Bound bound, const std::string& n) {
  if (bound == Bound::metasteps) return metasteps_guarantee(n, code_length);
  return std::to_string(bound == Bound::rmr ? rmr_guarantee(n) : adaptive_guarantee(n));
}

Threshold threshold(Bound bound, const std::string& k) {
  if (bound == Bound::metasteps) return metasteps_threshold(k, code_length);
  return bound == Bound::rmr ? rmr_threshold(k) : adaptive_threshold(k);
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

Answer guarantee_at(Bound bound, const std::string& n) {
  const std::string k = checked("-n", [&] { return guarantee(bound, n); });
  Answer answer = begin(bound);
  add_count(answer.json, "guarantee", k);
  answer.text = fmt::format("N = {}\n", n);
  answer.text +=
      k != "0" ? claim(bound, k)
               : fmt::format("The proof promises nothing below N = {}.\n", threshold(bound, "1").n);
  if (bound == Bound::metasteps) {
    const std::string bits = order_bits(n);
    add_count(answer.json, "log2_factorial", bits);
    answer.text += fmt::format(
        "Telling the N! orders apart takes {} bits; an encoding has at most {} cost + {} N.\n",
        bits, code_length.a, code_length.b);
  }
  return answer;
}

Answer processes_for(Bound bound, const std::string& k) {
  const Threshold needed = checked("-k", [&] { return threshold(bound, k); });
  Answer answer = begin(bound);
  add_count(answer.json, "n", needed.n);
  answer.json.add("least", needed.least).add("digits", needed.digits);
  answer.text = fmt::format("N >= {}", needed.n);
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
