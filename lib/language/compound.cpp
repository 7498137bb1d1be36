#include "lib/language/compound.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <bit>
#include <deque>

#include "lib/language/value_table.h"

namespace adversary {
namespace {

std::int64_t number_at(const void* address) {
  return static_cast<std::int64_t>(std::bit_cast<std::uintptr_t>(address));
}

template <typename Stored>
const Stored& stored_as(Value value) {
  return *std::bit_cast<const Stored*>(static_cast<std::uintptr_t>(value.number));
}

// A scratch value's number is odd, and encodes its index in `list`. An interned value's number is
// its address, which is even.
struct ScratchValues {
  struct ScratchValue {
    std::vector<Value> items;
    // It is 0 for an array node, which has one owner and is never looked up.
    std::size_t parts = 0;
  };

  bool is_open = false;
  std::deque<ScratchValue> list;
  absl::flat_hash_map<std::vector<Value>, std::int64_t> numbers;
  std::size_t bytes = 0;

  std::int64_t add(ScratchValue value) {
    bytes += 2 * (sizeof(ScratchValue) + value.items.size() * sizeof(Value));
    list.push_back(std::move(value));
    return 2 * std::ssize(list) - 1;
  }
};
thread_local ScratchValues scratch;

bool is_compound(Value value) { return value.kind >= Value::Kind::tuple; }
bool is_scratch(Value value) { return is_compound(value) && value.number % 2 != 0; }
ScratchValues::ScratchValue& scratch_value(Value value) { return scratch.list[value.number / 2]; }

std::size_t parts_of(Value value) {
  if (!is_compound(value)) return 1;
  return is_scratch(value) ? scratch_value(value).parts : stored_as<Compound>(value).parts;
}

std::size_t parts_of(std::span<const Value> items) {
  std::size_t parts = 1;
  for (const Value item : items) parts += parts_of(item);
  return parts;
}

std::int64_t store_in_table(std::span<const Value> items) {
  return number_at(&ValueTable::current().add({items, parts_of(items)}));
}

// Scratch values are looked up first. Another thread may intern the same items meanwhile, and equal
// values must keep equal numbers.
std::optional<Value> intern(std::vector<Value> items, Value::Kind kind) {
  const std::size_t parts = parts_of(items);
  if (parts > max_value_parts) return std::nullopt;
  if (!scratch.is_open) return Value{store_in_table(items), kind};

  const auto [known, is_new] = scratch.numbers.try_emplace(items);
  if (is_new) {
    const Compound* stored = ValueTable::current().find(items);
    known->second = stored != nullptr ? number_at(stored) : scratch.add({std::move(items), parts});
  }
  return Value{known->second, kind};
}

// An array node holds its own entry and then its children. Trailing absent items are dropped.
constexpr std::uint64_t children = 4;
constexpr Value absent{1, Value::Kind::nil};

// Returns the child that holds an index above 0, and makes `index` relative to that child.
std::size_t descend(std::uint64_t& index) {
  const std::size_t child = 1 + (index - 1) % children;
  index = (index - 1) / children;
  return child;
}

}  // namespace

Value symbol_named(std::string_view name) {
  return {number_at(&ValueTable::current().add_name(name)), Value::Kind::symbol};
}

const std::string& symbol_name(Value symbol) { return stored_as<std::string>(symbol); }

std::optional<Value> tuple_of(std::span<const Value> items) {
  return intern({items.begin(), items.end()}, Value::Kind::tuple);
}

std::optional<Value> set_of(std::vector<Value> items) {
  std::ranges::sort(items, precedes);
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return intern(std::move(items), Value::Kind::set);
}

std::span<const Value> items(Value value) {
  if (!is_compound(value)) return {};
  return is_scratch(value) ? std::span<const Value>(scratch_value(value).items)
                           : stored_as<Compound>(value).items;
}

bool precedes(Value a, Value b) {
  if (a.kind != b.kind) return a.kind < b.kind;
  if (a.kind == Value::Kind::symbol) return symbol_name(a) < symbol_name(b);
  if (!is_compound(a)) return a.number < b.number;
  const auto [x, y] = std::ranges::mismatch(items(a), items(b));
  return y != items(b).end() && (x == items(a).end() || precedes(*x, *y));
}

std::optional<Value> entry_at(Value array, std::uint64_t index) {
  while (true) {
    const bool is_here = index == 0;
    const std::size_t at = is_here ? 0 : descend(index);
    const std::span<const Value> node = items(array);
    if (at >= node.size() || node[at] == absent) return std::nullopt;
    if (is_here) return node[at];
    array = node[at];
  }
}

Value with_entry(Value array, std::uint64_t index, std::optional<Value> value) {
  for (Value* node = &array;;) {
    if (!is_scratch(*node)) {
      std::vector<Value> copy(1 + children, absent);
      std::ranges::copy(items(*node), copy.begin());
      *node = {scratch.add({std::move(copy)}), Value::Kind::tuple};
    }
    if (index == 0) {
      scratch_value(*node).items[0] = value.value_or(absent);
      return array;
    }
    node = &scratch_value(*node).items[descend(index)];
  }
}

std::size_t parts_of_array(Value array) {
  const std::span<const Value> node = items(array);
  std::size_t parts = node.empty() || node[0] == absent ? 0 : 1 + parts_of(node[0]);
  for (std::size_t child = 1; child < node.size(); ++child) parts += parts_of_array(node[child]);
  return parts;
}

Scratch::Scratch() { scratch.is_open = true; }

Scratch::~Scratch() {
  scratch.is_open = false;
  scratch.list.clear();
  scratch.numbers.clear();
  scratch.bytes = 0;
}

Value Scratch::keep(Value value) {
  if (!is_scratch(value)) return value;
  if (value.number / 2 >= std::ssize(scratch.list)) return Value::nil();

  const bool is_node = scratch_value(value).parts == 0;
  std::vector<Value> kept = scratch_value(value).items;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    kept[i] = keep(kept[i]);
    if (is_node && i > 0 && kept[i] == Value::nil()) kept[i] = absent;
  }
  while (is_node && !kept.empty() && kept.back() == absent) kept.pop_back();
  return is_node && kept.empty() ? Value::nil() : Value{store_in_table(kept), value.kind};
}

std::size_t Scratch::bytes() { return scratch.bytes; }

std::uint64_t stored_value_bytes() { return ValueTable::current().bytes(); }

}  // namespace adversary
