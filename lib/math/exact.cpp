#include "lib/math/exact.h"

#include <fmt/core.h>

#include "lib/math/threshold.h"

namespace adversary {
namespace {

// Bounds ln((1 + z) / (1 - z)) for z = top / bottom <= 1/3 by its series 2(z + z^3/3 + ...).
Interval twice_atanh(const BigInteger& top, const BigInteger& bottom, unsigned precision) {
  BigInteger power = (top << precision) / bottom;
  const BigInteger square = (power * power) >> precision;
  BigInteger sum = 0;
  unsigned odd = 1;
  for (; power != 0; odd += 2) {
    sum += power / odd;
    power = (power * square) >> precision;
  }
  // Every rounding is downwards. A term loses less than three units, and so does the tail.
  return {2 * sum, 2 * (sum + 3 * odd)};
}

TooLarge too_large() {
  return TooLarge(fmt::format("numbers above 2^{} are not evaluated", max_argument_bits));
}

}  // namespace

BigInteger parse_decimal(std::string_view text) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) {
    throw std::invalid_argument(fmt::format("'{}' is not a whole number in decimal", text));
  }
  // Boost reads a leading zero as octal.
  const std::size_t first = text.find_first_not_of('0');
  return first == std::string_view::npos ? 0 : BigInteger(std::string(text.substr(first)));
}

BigInteger parse_positive(std::string_view text) {
  const std::size_t caret = text.find('^');
  BigInteger value = parse_decimal(text.substr(0, caret));
  if (caret != std::string_view::npos) {
    const BigInteger exponent = parse_decimal(text.substr(caret + 1));
    if (value > 1) {
      if (exponent * msb(value) > max_argument_bits) throw too_large();
      value = pow(value, static_cast<unsigned>(exponent));
    }
  }
  if (value == 0) throw std::invalid_argument(fmt::format("'{}' must be at least 1", text));
  if (value > BigInteger(1) << max_argument_bits) throw too_large();
  return value;
}

BigInteger ceil_divide(const BigInteger& dividend, const BigInteger& divisor) {
  return dividend > 0 ? (dividend - 1) / divisor + 1 : dividend / divisor;
}

Interval ln2(unsigned precision) { return twice_atanh(1, 3, precision); }

Interval log2_of(const BigInteger& n, unsigned precision) {
  const BigInteger whole = BigInteger(msb(n)) << precision;
  const BigInteger power = BigInteger(1) << msb(n);
  if (n == power) return {whole, whole};
  const Interval rest = twice_atanh(n - power, n + power, precision);  // ln(n / power).
  const Interval base = ln2(precision);
  return {whole + (rest.low << precision) / base.high,
          whole + ceil_divide(rest.high << precision, base.low)};
}

BigInteger least_argument_reaching(const std::function<BigInteger(const BigInteger&)>& f,
                                   const BigInteger& target, const BigInteger& start) {
  // Secant steps find the neighbourhood. Nothing below depends on how well they do.
  constexpr int max_secant_steps = 64;
  BigInteger last = start;
  BigInteger last_value = f(last);
  if (last_value >= target) return start;
  BigInteger guess = 2 * start + 1;
  for (int i = 0; i < max_secant_steps && abs(guess - last) > 1; ++i) {
    const BigInteger value = f(guess);
    if (value == last_value) break;
    const BigInteger next = guess + (target - value) * (guess - last) / (value - last_value);
    last = guess;
    last_value = value;
    guess = std::max(next, start);
  }

  // Widen until f(low) < target <= f(high), then halve.
  BigInteger low = guess;
  BigInteger high = guess;
  for (BigInteger step = 1; f(high) < target; step *= 2) {
    low = high;
    high += step;
  }
  if (low == high) {
    for (BigInteger step = 1; f(low = std::max(high - step, start)) >= target; step *= 2)
      high = low;
  }
  while (high - low > 1) {
    const BigInteger middle = (low + high) / 2;
    (f(middle) < target ? low : high) = middle;
  }
  return high;
}

}  // namespace adversary
