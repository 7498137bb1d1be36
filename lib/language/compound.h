// Named constants, tuples and sets. Each is stored once, for the life of the program, so that a
// value stays one word. All of this may be called from any thread.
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

// A private array is a tuple (place, value, place, value, ...) of the entries that are not as at
// the start, so that it is one word too, and arrays with equal entries are equal.
std::optional<Value> entry_at(Value array, std::int64_t place);
std::optional<Value> with_entry(Value array, std::int64_t place, std::optional<Value> value);

}  // namespace adversary
