#include "constructions/metasteps/decode.h"
#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/encoding_file.h"
#include "tests/constructions/metasteps/cases.h"

namespace adversary::metasteps {
namespace {

using namespace testing;

Encoding encoding_of(const std::string& lock, const Order& order) {
  return encode(construct(from_catalogue(lock, order.size()), order));
}

// As `adversary decode` does it.
Order order_in(const ProgramPtr& program, const std::string& contents) {
  const Table table = from_file(*program, contents);
  Order order = decode(program, table).order;
  confirm_encoding(program, order, table);
  return order;
}

TEST_CASE("known tables") {
  CHECK(to_text(encoding_of("yang-anderson", {0, 1}).table) ==
        "C#W,PR0R0W1#W,PR0R0W1#W,PR0R0W1#PR#C#C#W,PR0R0W1#PR#C#$"
        "C#W,PR1R0W1#W,PR1R0W1#W,PR0R0W1#SR#C#C#W,PR0R0W1#SR#C#$");
  CHECK(to_text(encoding_of("lamport-fast", {0, 1}).table) ==
        "C#W,PR0R0W1#W,PR0R0W2#SR#W,PR0R1W1#SR#C#C#W,PR0R1W1#W,PR0R0W1#C#$"
        "C#W,PR0R0W1#W#R#W,PR0R0W1#R#W,PR0R0W1#W,PR0R0W1#SR#W,PR0R0W1#SR#C#C#W,PR0R0W1#W,PR0R0W1#C#"
        "$");
}

TEST_CASE("Theorem 6.2 is exact but for one bit a single read, and every spelling decodes") {
  for_each_construction([](const Construction& construction) {
    const Encoding encoding = encode(construction);
    const auto single_reads =
        std::count_if(construction.metasteps.begin(), construction.metasteps.end(),
                      [](const Metastep& m) { return m.op == Op::read && !m.is_preread; });
    CHECK(encoding.bits.size() + single_reads ==
          length_of(BitCode::paper).most_bits(construction.cost, construction.order.size()));
    for (const std::string& contents : {to_file(*construction.program, encoding.bits),
                                        encoding.bits, to_text(encoding.table) + "\n"}) {
      CHECK(order_in(construction.program, contents) == construction.order);
    }
  });
}

TEST_CASE("an encoding that is too long for its cost is caught") {
  Construction construction = construct(from_catalogue("bakery", 2), {0, 1});
  construction.cost /= 2;
  CHECK_THROWS_AS(encode(construction), std::logic_error);
}

TEST_CASE("every truncation and extension is refused") {
  const ProgramPtr program = from_catalogue("lamport-fast", 3);
  const Encoding encoding = encoding_of("lamport-fast", {2, 0, 1});
  for (const std::string& whole :
       {to_file(*program, encoding.bits), encoding.bits, to_text(encoding.table)}) {
    for (std::size_t size = 0; size < whole.size(); ++size) {
      CHECK_THROWS_AS(order_in(program, whole.substr(0, size)), InvalidEncoding);
    }
    for (const char extra : {'\0', '0', '1', '$', 'C'}) {
      CHECK_THROWS_AS(order_in(program, whole + extra), InvalidEncoding);
    }
  }
}

TEST_CASE("every flipped bit of a file is refused") {
  for (const std::string lock : {"lamport-fast", "splitter-chain", "bakery"}) {
    const ProgramPtr program = from_catalogue(lock, 3);
    const std::string file = to_file(*program, encoding_of(lock, {1, 2, 0}).bits);
    for (std::size_t bit = 0; bit < 8 * file.size(); ++bit) {
      std::string altered = file;
      altered[bit / 8] ^= static_cast<char>(1 << bit % 8);
      CHECK_THROWS_AS(order_in(program, altered), InvalidEncoding);
    }
  }
}

TEST_CASE("every replaced entry is refused, some only by the confirmation") {
  const ProgramPtr program = from_catalogue("lamport-fast", 3);
  const Table table = encoding_of("lamport-fast", {2, 0, 1}).table;
  const Column replacements =
      from_text("C#R#W#PR#SR#W,PR0R0W1#W,PR1R0W1#W,PR0R1W1#W,PR0R0W2#W,PR0R4294967295W1#$", 1)[0];
  std::size_t decodable = 0;
  for (std::size_t p = 0; p < table.size(); ++p) {
    for (std::size_t row = 0; row < table[p].size(); ++row) {
      for (const Entry& entry : replacements) {
        if (entry == table[p][row]) continue;
        Table altered = table;
        altered[p][row] = entry;
        const auto read = [&] {
          const Decoded decoded = decode(program, altered);
          ++decodable;
          confirm_encoding(program, decoded.order, altered);
        };
        CHECK_THROWS_AS(read(), InvalidEncoding);
      }
    }
  }
  CHECK(decodable > 0);
}

TEST_CASE("refusals say what is wrong and where") {
  const ProgramPtr program = from_catalogue("yang-anderson", 2);
  const auto refused = [&](const std::string& contents, const char* reason) {
    CHECK_THROWS_WITH_AS(order_in(program, contents), doctest::Contains(reason), InvalidEncoding);
  };
  const Encoding foreign = encoding_of("lamport-fast", {0, 1});
  refused(to_file(*from_catalogue("lamport-fast", 2), foreign.bits), "'lamport-fast 2'");
  refused(foreign.bits, "process 1, entry");
  refused(to_text(encoding_of("yang-anderson", {0, 1, 2}).table), "columns for 3 processes");
  refused("adversary-metasteps 4 yang-anderson 2\n", "version '4'");
  refused("adversary-metasteps 2 yang-anderson 2 0123\n", "its fingerprint is 0123");
  refused(" \n", "empty");
  refused("{}", "neither");
  refused("012", "character 3: expected 0 or 1");
  refused("C#X#$$", "character 3");
  refused("C#W,PR0R0W0#$$", "character 11: expected a count");
  refused("C#W,PR99999999999R0W1#$$", "character 7: expected a count");
  refused("C#$C#$", "process 0, entry 2: the column ends");
  refused("C#W#$C#W#$", "process 0, entry 2: its metastep on C[1][0] never");
  refused("C#SR#$C#$", "the table has SR, but the next step in yang-anderson is `write`");
}

TEST_CASE("4096 processes") {
  const ProgramPtr program = from_catalogue("yang-anderson", 4096);
  const Order order = random_order(4096, 7);
  CHECK(decode(program, from_bits(encode(construct(program, order)).bits, 4096)).order == order);
}

}  // namespace
}  // namespace adversary::metasteps
