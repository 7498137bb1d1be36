// Exact arithmetic for the theorems' bounds: reading numbers, logarithms and least solutions.
#pragma once

#include <functional>
#include <string_view>

#include "lib/math/big_integer.h"

namespace adversary {

// Accepts only decimal digits. Throws std::invalid_argument.
BigInteger parse_decimal(std::string_view text);

// Reads a positive number, as digits or as "B^E". Throws std::invalid_argument or TooLarge.
BigInteger parse_positive(std::string_view text);

// The divisor must be positive.
BigInteger ceil_divide(const BigInteger& dividend, const BigInteger& divisor);

// Encloses a real number x in fixed point: low <= x * 2^precision <= high.
struct Interval {
  BigInteger low;
  BigInteger high;
};

Interval ln2(unsigned precision);
// Requires n >= 1. The two ends are equal exactly if n is a power of two.
Interval log2_of(const BigInteger& n, unsigned precision);

// Returns the least n >= start with f(n) >= target. f must be unbounded and nondecreasing from
// `start` on. If f is smooth, this takes far fewer calls than n has bits.
BigInteger least_argument_reaching(const std::function<BigInteger(const BigInteger&)>& f,
                                   const BigInteger& target, const BigInteger& start);

}  // namespace adversary
