#include "lib/machine/cell_map.h"

#include <doctest/doctest.h>

#include <map>

#include "lib/base/mix.h"

using namespace adversary;

TEST_CASE("a cell map agrees with a plain one while its pages are dropped and used again") {
  CellMap<int> map;
  std::map<CellId, int> plain;
  Rng rng(1);
  const auto any_cell = [&] { return CellId{rng.below(4) << 52 | rng.below(2000)}; };
  int wrong = 0;
  for (int round = 1; round <= 20; ++round) {
    for (int i = 0; i < 200; ++i) {
      const CellId cell = any_cell();
      wrong += std::exchange(map[cell], round) != std::exchange(plain[cell], round);
    }
    for (auto& [cell, value] : plain) {
      if (value != 0 && value < round - 1) value = map[cell] = 0;
    }
    map.drop_pages_if([](int value) { return value == 0; });
    for (const auto& [cell, value] : plain)
      wrong += (map.find(cell) ? *map.find(cell) : 0) != value;
  }
  CHECK(wrong == 0);
  CHECK(std::ranges::count_if(plain, [&](const auto& entry) { return !map.find(entry.first); }) >
        1000);
}
