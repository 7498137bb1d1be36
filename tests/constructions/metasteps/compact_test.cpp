#include "constructions/metasteps/compact.h"

#include <doctest/doctest.h>

#include <set>

#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/encoding_file.h"
#include "constructions/metasteps/recover.h"
#include "tests/constructions/metasteps/cases.h"

using namespace adversary;
using namespace adversary::metasteps;

TEST_CASE("the compact code has the length that its table gives, and decodes to that table") {
  std::set<std::size_t> lengths_of_entries;
  testing::for_each_construction([&](const Construction& construction) {
    const Encoding encoding = encode(construction, BitCode::compact);
    std::size_t length = 0;
    for (const Column& column : encoding.table) {
      for (const auto& [kind, sizes] : column) {
        const std::size_t others =
            kind == Entry::Kind::winner ? sizes.prereads + sizes.reads + sizes.writes - 1 : 0;
        const std::size_t own = kind == Entry::Kind::critical ? 0
                                : others > 0                  ? 5 + others
                                : kind == Entry::Kind::winner || kind == Entry::Kind::single_read
                                    ? 1
                                    : 2;
        lengths_of_entries.insert(own);
        length += own;
      }
    }
    CHECK(encoding.bits.size() == length);
    CHECK(compact_length(encoding.table) == length);
    CHECK(length <= 4 * construction.cost);
    CHECK(from_file(*construction.program, to_file(*construction.program, encoding.bits,
                                                   BitCode::compact)) == encoding.table);
  });
  CHECK(lengths_of_entries.size() > 4);
}

TEST_CASE("a compact word that is cut, extended or altered is refused, or is another order's") {
  const ProgramPtr program = testing::from_catalogue("lamport-fast", 3);
  const auto word_for = [&](const Order& order) {
    return encode(construct(program, order), BitCode::compact).bits;
  };
  const std::string bits = word_for({2, 0, 1});
  CHECK_THROWS_AS(from_compact(*program, bits + '0'), InvalidEncoding);
  for (std::size_t i = 0; i < bits.size(); ++i) {
    CHECK_THROWS_AS(from_compact(*program, bits.substr(0, i)), InvalidEncoding);
    std::string altered = bits;
    altered[i] ^= 1;
    try {
      const Order order = recover(program, {}, altered, {}, BitCode::compact).order;
      CHECK(word_for(order) == altered);
    } catch (const InvalidEncoding&) {
      continue;
    }
  }
}
