// Integers of any size. They wrap Boost's, which compile slowly, so only one file includes those.
#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <memory>
#include <string>

namespace adversary {

class BigInteger {
 public:
  template <std::integral T>
  BigInteger(T small)
      : BigInteger(std::signed_integral<T> ? of(static_cast<std::int64_t>(small))
                                           : of(static_cast<std::uint64_t>(small))) {}
  // The digits must be decimal, with no zero in front.
  explicit BigInteger(const std::string& digits);

  std::string str() const;
  explicit operator double() const;
  explicit operator std::uint64_t() const;
  explicit operator std::uint32_t() const { return static_cast<std::uint64_t>(*this); }

  friend BigInteger operator+(const BigInteger& a, const BigInteger& b);
  friend BigInteger operator-(const BigInteger& a, const BigInteger& b);
  friend BigInteger operator*(const BigInteger& a, const BigInteger& b);
  friend BigInteger operator/(const BigInteger& a, const BigInteger& b);  // It truncates.
  friend BigInteger operator%(const BigInteger& a, const BigInteger& b);
  friend std::strong_ordering operator<=>(const BigInteger& a, const BigInteger& b);
  friend bool operator==(const BigInteger& a, const BigInteger& b) { return std::is_eq(a <=> b); }
  BigInteger operator<<(unsigned bits) const;
  BigInteger operator>>(unsigned bits) const;

  BigInteger& operator+=(const BigInteger& other) { return *this = *this + other; }
  BigInteger& operator-=(const BigInteger& other) { return *this = *this - other; }
  BigInteger& operator*=(const BigInteger& other) { return *this = *this * other; }
  BigInteger& operator/=(const BigInteger& other) { return *this = *this / other; }

  friend BigInteger abs(const BigInteger& n) { return n < 0 ? 0 - n : n; }
  friend BigInteger pow(const BigInteger& base, unsigned exponent);
  friend BigInteger sqrt(const BigInteger& n);  // It rounds down.
  // These return the index of the highest and of the lowest set bit of a positive number.
  friend unsigned msb(const BigInteger& n);
  friend unsigned lsb(const BigInteger& n);

 private:
  struct Number;

  explicit BigInteger(Number number);
  static BigInteger of(std::int64_t small);
  static BigInteger of(std::uint64_t small);

  std::shared_ptr<const Number> number_;
};

}  // namespace adversary
