#include "lib/hunt/cast.h"

#include <algorithm>
#include <bit>

namespace adversary::hunt {
namespace {

std::uint64_t reversed(std::uint64_t x, int bits) {
  std::uint64_t result = 0;
  for (int i = 0; i < bits; ++i) result = result << 1 | (x >> i & 1);
  return result;
}

// Each step can be undone, so no two numbers of so many bits meet.
std::uint64_t shuffled(std::uint64_t x, int bits, std::uint64_t salt) {
  for (int round = 0; round < 3; ++round) {
    salt = mix(salt);
    x = (x * (salt | 1) + (salt >> 32)) % (std::uint64_t{1} << bits);
    x ^= x >> (bits + 1) / 2;
  }
  return x;
}

std::uint32_t random_place(Rng& rng) {
  constexpr std::uint32_t favourites[] = {0, 0, UINT32_MAX, UINT32_MAX, 1U << 31};
  return rng.one_in(3) ? rng() : favourites[rng.below(std::size(favourites))];
}

void random_size(Cast& cast, Rng& rng) {
  cast.size = rng.one_in(2)   ? Cast::Size::linear
              : rng.one_in(4) ? Cast::Size::constant
                              : Cast::Size::logarithmic;
  cast.sixteenths = cast.size == Cast::Size::linear ? 16 : 16 * rng.between(1, 4);
}

}  // namespace

Cast Cast::random(Rng& rng) {
  Cast cast{random_place(rng), static_cast<Order>(rng.below(8))};
  random_size(cast, rng);
  if (cast.size == Size::logarithmic && rng.one_in(2)) cast.order = Order::by_level;
  cast.salt = rng();
  return cast;
}

void Cast::mutate(Rng& rng) {
  switch (rng.below(5)) {
    case 0: place = rng.one_in(2) ? random_place(rng) : place ^ 1U << (31 - rng.below(6)); break;
    case 1: order = static_cast<Order>(rng.below(8)); break;
    case 2: random_size(*this, rng); break;
    case 3:
      sixteenths = std::clamp<std::uint32_t>(sixteenths * rng.between(4, 14) / 8 + 1, 1,
                                             size == Size::linear ? 16 : 4096);
      break;
    default: salt = rng();
  }
}

void Cast::thin_out(Rng& rng) {
  constexpr std::uint32_t most = 16 * 12;
  if (size != Size::linear && sixteenths <= most) return;
  size = Size::logarithmic;
  sixteenths = 16 * rng.between(1, 6);
}

void Cast::list(std::uint32_t n, std::uint32_t most, std::vector<ProcessId>& out) const {
  const std::uint64_t victim = std::uint64_t{place} * n >> 32;
  const int bits = std::max<int>(1, std::bit_width(n - 1));
  const std::uint64_t unit = size == Size::linear ? n : size == Size::logarithmic ? bits : 1;
  const std::uint64_t count = std::min<std::uint64_t>({1 + (unit * sixteenths + 15) / 16, n, most});

  out.assign(1, static_cast<ProcessId>(victim));
  const auto take = [&](std::uint64_t p) {
    if (p < n && p != victim && out.size() < count) out.push_back(static_cast<ProcessId>(p));
  };
  for (std::uint64_t i = 0; out.size() < count; ++i) {
    switch (order) {
      case Order::ascending: take(i); break;
      case Order::descending: take(n - 1 - i); break;
      case Order::after: take((victim + i) % n); break;
      case Order::before: take((victim + n - i) % n); break;
      case Order::nearest: take(victim ^ i); break;
      case Order::spread: take(victim ^ reversed(i, bits)); break;
      case Order::shuffled: take(shuffled(i, bits, salt)); break;
      case Order::by_level:
        for (int level = std::bit_width(i); level < bits; ++level)
          take(victim ^ (std::uint64_t{1} << level | reversed(i, level)));
    }
  }
}

}  // namespace adversary::hunt
