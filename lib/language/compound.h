// Named constants, tuples, sets and private arrays are interned, so that every value is one word.
// They are stored in the current ValueTable. All functions here are thread-safe.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "lib/language/value.h"

namespace adversary {

// This limits the size of one value, counting nested parts.
inline constexpr std::size_t max_value_parts = 4096;

Value symbol_named(std::string_view name);
const std::string& symbol_name(Value symbol);

// These return nothing if the value has too many parts, and throw std::bad_alloc beyond 4 GiB.
std::optional<Value> tuple_of(std::span<const Value> items);
std::optional<Value> set_of(std::vector<Value> items);

// Returns a tuple's items, or a set's in ascending order. Any other value has none.
std::span<const Value> items(Value value);

// This total order is the same in every run.
bool precedes(Value a, Value b);

// A private array is one word too, and arrays with equal entries are equal. It is a tree of the
// entries that differ from their initial value, so an update takes time logarithmic in the index.
std::optional<Value> entry_at(Value array, std::uint64_t index);
// This needs a live Scratch. It may change `array` in place, so the old value must not be used.
Value with_entry(Value array, std::uint64_t index, std::optional<Value> value);
// Counts the index and the value of each entry.
std::size_t parts_of_array(Value array);

// While a Scratch lives, this thread's new values are scratch values, which are freed with it. So
// the intermediate values of local work between two steps take no lasting memory.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  // Interns the value in the table. A value from an earlier Scratch gives a
  // meaningless result, but is safe to pass.
  static Value keep(Value value);
  static std::size_t bytes();
};

// Returns the memory that the current table takes.
std::uint64_t stored_value_bytes();

}  // namespace adversary
