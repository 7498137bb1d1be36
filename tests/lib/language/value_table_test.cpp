#include "lib/language/value_table.h"

#include <doctest/doctest.h>

#include "lib/language/compound.h"

using namespace adversary;

TEST_CASE("values are freed with their table, and no other table finds them") {
  const std::array items = {Value::integer(1), Value::integer(2)};
  std::weak_ptr<ValueTable> table;
  for (int round = 0; round < 2; ++round) {
    CHECK(table.expired());
    const ValueScope scope;
    table = ValueTable::current().shared_from_this();
    CHECK(ValueTable::current().find(items) == nullptr);
    CHECK(stored_value_bytes() == 0);
    CHECK(tuple_of(items) == tuple_of(items));
    CHECK(stored_value_bytes() > 0);
  }
  const TaskContext::Scope none(nullptr);
  CHECK_THROWS_AS(tuple_of(items), std::logic_error);
}

TEST_CASE("the threads of one piece of work share its table") {
  constexpr std::size_t distinct = 5000;
  const ValueScope scope;
  std::vector<Value> made(8 * distinct);
  with_threads(4, [&] {
    parallel_for(made.size(), [&](std::size_t i) {
      made[i] = tuple_of(std::vector(i % distinct % 7 + 1, Value::integer(i % distinct))).value();
    });
  });
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < made.size(); ++i)
    wrong += made[i] != made[i % distinct] || items(made[i]).back() != Value::integer(i % distinct);
  CHECK(wrong == 0);
}
