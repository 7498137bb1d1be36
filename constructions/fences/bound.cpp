#include "constructions/fences/bound.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lib/base/numbers.h"
#include "lib/math/exact.h"

namespace adversary::fences {
namespace {

// With a larger f the threshold has more than max_argument_bits bits.
constexpr std::uint64_t largest_evaluated_f = 8;

// l! 4^(l + 2i)
BigInteger divisor(std::uint64_t l, std::uint64_t i) {
  BigInteger product = BigInteger(1) << (2 * (l + 2 * i));
  for (std::uint64_t k = 2; k <= l; ++k) product *= k;
  return product;
}

// The theorem's condition, solved for N.
BigInteger least_n(std::uint64_t f, std::uint64_t i) { return pow(f * divisor(f, i), 1U << f); }

}  // namespace

std::optional<std::uint64_t> Adaptivity::operator()(std::uint64_t i) const {
  if (kind == Kind::listed) return i <= values.size() ? std::optional(values[i - 1]) : std::nullopt;
  std::uint64_t product = 0;
  if (__builtin_mul_overflow(values[0], i, &product)) return std::nullopt;
  if (kind == Kind::linear) return product;
  return product < 64 ? std::optional(std::uint64_t{1} << product) : std::nullopt;
}

std::string Adaptivity::formula() const {
  std::string factor = values[0] == 1 ? "i" : fmt::format("{} i", values[0]);
  if (kind == Kind::linear) return factor;
  if (kind == Kind::exponential) return fmt::format("2^({})", factor);
  std::string text;
  for (const std::uint64_t value : values)
    text += fmt::format("{}{}", text.empty() ? "" : ", ", value);
  return text;
}

Adaptivity parse_adaptivity(std::string_view text) {
  const std::size_t colon = text.find(':');
  const std::string_view word = text.substr(0, colon);
  Adaptivity f{word == "linear"        ? Adaptivity::Kind::linear
               : word == "exponential" ? Adaptivity::Kind::exponential
                                       : Adaptivity::Kind::listed,
               {}};
  if (f.kind != Adaptivity::Kind::listed)
    text = colon == std::string_view::npos ? "1" : text.substr(colon + 1);
  for (const std::string_view item : list_items(text)) {
    const std::uint64_t value = decimal<std::uint64_t>(item).value_or(0);
    if (value == 0) throw std::invalid_argument(fmt::format("'{}' is no positive number", item));
    if (!f.values.empty() && value < f.values.back())
      throw std::invalid_argument("f never falls as the contention grows");
    f.values.push_back(value);
  }
  if (f.values.empty() || (f.kind != Adaptivity::Kind::listed && f.values.size() > 1))
    throw std::invalid_argument("a number is missing, or there is one too many");
  return f;
}

std::uint64_t fences_guarantee(const std::string& n, const Adaptivity& f) {
  const BigInteger processes = parse_positive(n);
  std::uint64_t i = 0;
  for (auto next = f(1); next && *next <= largest_evaluated_f; next = f(i + 1)) {
    if (least_n(*next, i + 1) > processes) break;
    ++i;
  }
  return i;
}

std::string fences_survivors(const std::string& n, const Adaptivity& f, std::uint64_t i) {
  BigInteger root = parse_positive(n);
  const std::uint64_t l = i == 0 ? 0 : f(i).value();
  for (std::uint64_t k = 0; k < l; ++k) root = sqrt(root - 1) + 1;  // Rounded up.
  return ceil_divide(root, divisor(l, i)).str();
}

std::optional<double> fences_by_corollary(const std::string& n, const Adaptivity& f) {
  const BigInteger processes = parse_positive(n);
  if (f.kind == Adaptivity::Kind::listed || processes < 3) return std::nullopt;
  constexpr unsigned precision = 40;
  const double log_n = std::ldexp(static_cast<double>(log2_of(processes, precision).low), -40);
  const double critical = std::log2(log_n) / 3;
  return std::max(0.0, f.kind == Adaptivity::Kind::linear ? critical : std::log2(critical)) /
         static_cast<double>(f.values[0]);
}

Threshold fences_threshold(const std::string& i, const Adaptivity& f) {
  const BigInteger wanted = parse_positive(i);
  const auto fences = wanted < BigInteger(1) << 32 ? static_cast<std::uint64_t>(wanted) : 0;
  const std::optional<std::uint64_t> value = fences == 0 ? std::nullopt : f(fences);
  if (!value && f.kind == Adaptivity::Kind::listed)
    throw std::invalid_argument(fmt::format("the list of f ends before {}", i));
  if (!value) throw TooLarge("an f(i) above 2^64, or an i above 2^32, is not evaluated");
  const std::uint64_t l = *value;
  if (l <= 3 && fences <= 64) return threshold_in_full(least_n(l, fences).str());

  const auto real = static_cast<double>(l);
  const double digits =
      std::exp2(real) * (std::log10(real) + std::lgamma(real + 1) / std::log(10.0) +
                         (real + 2 * static_cast<double>(fences)) * std::log10(4.0));
  return {fmt::format("({0} * {0}! * 4^{1})^(2^{0})", l, (BigInteger(l) + 2 * fences).str()), true,
          std::isfinite(digits) ? std::optional(std::floor(digits) + 1) : std::nullopt};
}

}  // namespace adversary::fences
