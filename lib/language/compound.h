// Named constants, tuples, sets and private arrays. Each is stored once, so that a value stays one
// word. All of this may be called from any thread.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "lib/language/value.h"

namespace adversary {

// Of one value, counting the parts of its parts.
inline constexpr std::size_t max_value_parts = 4096;

Value symbol_named(std::string_view name);
const std::string& symbol_name(Value symbol);

// Nothing if the value would have too many parts. They throw std::bad_alloc once 4 GiB are held.
std::optional<Value> tuple_of(std::span<const Value> items);
std::optional<Value> set_of(std::vector<Value> items);

// Of a tuple, or of a set in ascending order. Any other value has none.
std::span<const Value> items(Value value);

// A total order that is the same in every run.
bool precedes(Value a, Value b);

// A private array is one word too, and arrays with equal entries are equal. It is a tree of the
// entries that are not as at the start, so a change costs the logarithm of the place.
std::optional<Value> entry_at(Value array, std::uint64_t place);
// Only within a Scratch. It uses up `array`, which it may change in place.
Value with_entry(Value array, std::uint64_t place, std::optional<Value> value);
// With a place and a value for each entry.
std::size_t parts_of_array(Value array);

// While one lives, this thread's new values are drafts, which go when it does. So the values that
// local work makes between two steps take no room, unless they are kept.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  // The same value, stored for the life of the program. The draft of an earlier Scratch gives
  // nonsense, but does no harm.
  static Value keep(Value value);
  static std::size_t bytes();
};

// Of all values that are stored for good.
std::uint64_t stored_value_bytes();

}  // namespace adversary
