// The declared type of a cell: the values that it may hold.
#pragma once

#include <vector>

#include "lib/language/value.h"

namespace adversary {

struct Domain {
  std::int64_t low = INT64_MAX;  // The integers; by default there is no range at all.
  std::int64_t high = INT64_MIN;
  std::vector<Value> constants;             // nil, true, false and named ones.
  std::vector<std::vector<Domain>> tuples;  // Each is the types of its fields.

  bool contains(Value value) const {
    return value.is_integer() ? low <= value.number && value.number <= high : has_other(value);
  }
  bool has_kind(Value::Kind kind) const;

  // At most UINT64_MAX, which stands for any greater number too.
  std::uint64_t size() const;
  // For i < size(). The constants come first.
  Value at(std::uint64_t i) const;

  bool has_other(Value value) const;
};

// As a declaration spells it.
std::string to_string(const Domain& domain);

}  // namespace adversary
