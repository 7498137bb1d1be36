#include "lib/math/big_integer.h"

#include <boost/multiprecision/cpp_int.hpp>

#include "lib/base/text.h"

namespace adversary {

struct BigInteger::Number {
  boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                boost::multiprecision::et_off>
      value;
};

BigInteger::BigInteger(Number number)
    : number_(std::make_shared<const Number>(std::move(number))) {}
BigInteger::BigInteger(const std::string& digits)
    : BigInteger(Number{decltype(Number::value)(digits)}) {}
BigInteger BigInteger::of(std::int64_t small) { return BigInteger(Number{small}); }
BigInteger BigInteger::of(std::uint64_t small) { return BigInteger(Number{small}); }

// Boost writes a small number through a stream, which groups its digits in some locales.
std::string BigInteger::str() const {
  std::string digits = number_->value.str();
  std::erase_if(digits, [](char c) { return !is_digit(c) && c != '-'; });
  return digits;
}

BigInteger::operator double() const { return static_cast<double>(number_->value); }
BigInteger::operator std::uint64_t() const { return static_cast<std::uint64_t>(number_->value); }

BigInteger operator+(const BigInteger& a, const BigInteger& b) {
  return BigInteger(BigInteger::Number{a.number_->value + b.number_->value});
}
BigInteger operator-(const BigInteger& a, const BigInteger& b) {
  return BigInteger(BigInteger::Number{a.number_->value - b.number_->value});
}
BigInteger operator*(const BigInteger& a, const BigInteger& b) {
  return BigInteger(BigInteger::Number{a.number_->value * b.number_->value});
}
BigInteger operator/(const BigInteger& a, const BigInteger& b) {
  return BigInteger(BigInteger::Number{a.number_->value / b.number_->value});
}
BigInteger operator%(const BigInteger& a, const BigInteger& b) {
  return BigInteger(BigInteger::Number{a.number_->value % b.number_->value});
}
std::strong_ordering operator<=>(const BigInteger& a, const BigInteger& b) {
  return a.number_->value.compare(b.number_->value) <=> 0;
}
BigInteger BigInteger::operator<<(unsigned bits) const {
  return BigInteger(Number{number_->value << bits});
}
BigInteger BigInteger::operator>>(unsigned bits) const {
  return BigInteger(Number{number_->value >> bits});
}

BigInteger pow(const BigInteger& base, unsigned exponent) {
  return BigInteger(BigInteger::Number{pow(base.number_->value, exponent)});
}
BigInteger sqrt(const BigInteger& n) {
  return BigInteger(BigInteger::Number{sqrt(n.number_->value)});
}
unsigned msb(const BigInteger& n) { return msb(n.number_->value); }
unsigned lsb(const BigInteger& n) { return lsb(n.number_->value); }

}  // namespace adversary
