#include "lib/language/compound.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>
#include <absl/container/node_hash_set.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <deque>
#include <mutex>

namespace adversary {
namespace {

constexpr std::uint64_t most_bytes = std::uint64_t{4} << 30;

// A compound value is stored as its items and its total number of parts.
using Compound = std::pair<const std::vector<Value>, std::size_t>;

struct InternTable {
  std::mutex mutex;
  absl::node_hash_set<std::string> names;
  absl::node_hash_map<std::vector<Value>, std::size_t> compounds;
  std::atomic<std::uint64_t> bytes = 0;
};

InternTable& store() {
  static auto* const only = new InternTable;  // It must outlive every static that holds a value.
  return *only;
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
const Compound& compound(Value value) { return *std::bit_cast<const Compound*>(value.number); }

std::size_t parts_of(Value value) {
  if (!is_compound(value)) return 1;
  return is_scratch(value) ? scratch_value(value).parts : compound(value).second;
}

std::size_t parts_of(std::span<const Value> items) {
  std::size_t parts = 1;
  for (const Value item : items) parts += parts_of(item);
  return parts;
}

std::int64_t store_permanently(std::vector<Value> items) {
  const std::size_t parts = parts_of(items);
  const std::lock_guard lock(store().mutex);
  const auto [entry, is_new] = store().compounds.try_emplace(std::move(items), parts);
  if (is_new) store().bytes += 2 * sizeof(Compound) + entry->first.capacity() * sizeof(Value);
  if (is_new && store().bytes > most_bytes) throw std::bad_alloc();
  return std::bit_cast<std::int64_t>(&*entry);
}

// Scratch values are looked up first. Another thread may intern the same items meanwhile, and equal
// values must keep equal numbers.
std::optional<Value> intern(std::vector<Value> items, Value::Kind kind) {
  const std::size_t parts = parts_of(items);
  if (parts > max_value_parts) return std::nullopt;
  if (!scratch.is_open) return Value{store_permanently(std::move(items)), kind};

  const auto [known, is_new] = scratch.numbers.try_emplace(items);
  if (is_new) {
    const std::lock_guard lock(store().mutex);
    const auto stored = store().compounds.find(items);
    known->second = stored != store().compounds.end() ? std::bit_cast<std::int64_t>(&*stored)
                                                      : scratch.add({std::move(items), parts});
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
  const std::lock_guard lock(store().mutex);
  return {std::bit_cast<std::int64_t>(&*store().names.emplace(std::string(name)).first),
          Value::Kind::symbol};
}

const std::string& symbol_name(Value symbol) {
  return *std::bit_cast<const std::string*>(symbol.number);
}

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
                           : compound(value).first;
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
  return is_node && kept.empty() ? Value::nil()
                                 : Value{store_permanently(std::move(kept)), value.kind};
}

std::size_t Scratch::bytes() { return scratch.bytes; }

std::uint64_t stored_value_bytes() { return store().bytes; }

}  // namespace adversary
