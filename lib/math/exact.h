// Exact arithmetic for the theorems' bounds: reading numbers, logarithms and least solutions.
#pragma once

#include <functional>
#include <string_view>

#include "lib/math/big_integer.h"

namespace adversary {

// Decimal digits and nothing else. Throws std::invalid_argument.
BigInteger parse_decimal(std::string_view text);

// A positive number, as digits or as "B^E". Throws std::invalid_argument, or TooLarge.
BigInteger parse_positive(std::string_view text);

// For a positive divisor.
BigInteger ceil_divide(const BigInteger& dividend, const BigInteger& divisor);

// A real number x with low <= x * 2^precision <= high.
struct Bracket {
  BigInteger low;
  BigInteger high;
};

Bracket ln2(unsigned precision);
// For n >= 1. The ends are equal just if n is a power of two.
Bracket log2_of(const BigInteger& n, unsigned precision);

// The least n >= start with f(n) >= target, for an f that is unbounded and never falls from
// `start` on. If f is smooth, it takes far fewer calls than n has bits.
BigInteger least_reaching(const std::function<BigInteger(const BigInteger&)>& f,
                          const BigInteger& target, const BigInteger& start);

}  // namespace adversary
