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

using Compound = std::pair<const std::vector<Value>, std::size_t>;  // With its number of parts.

struct Store {
  std::mutex mutex;
  absl::node_hash_set<std::string> names;
  absl::node_hash_map<std::vector<Value>, std::size_t> compounds;
  std::atomic<std::uint64_t> bytes = 0;
};

Store& store() {
  static auto* const only = new Store;  // Outlives every static that holds a value.
  return *only;
}

// The number of a draft is odd: its place in the list. That of any other compound is its address.
struct Drafts {
  struct Draft {
    std::vector<Value> items;
    std::size_t parts = 0;  // 0 for a node of an array, which has one owner and is not looked up.
  };

  bool is_open = false;
  std::deque<Draft> list;
  absl::flat_hash_map<std::vector<Value>, std::int64_t> numbers;
  std::size_t bytes = 0;

  std::int64_t add(Draft draft) {
    bytes += 2 * (sizeof(Draft) + draft.items.size() * sizeof(Value));
    list.push_back(std::move(draft));
    return 2 * std::ssize(list) - 1;
  }
};
thread_local Drafts drafts;

bool is_compound(Value value) { return value.kind >= Value::Kind::tuple; }
bool is_draft(Value value) { return is_compound(value) && value.number % 2 != 0; }
Drafts::Draft& draft(Value value) { return drafts.list[value.number / 2]; }
const Compound& compound(Value value) { return *std::bit_cast<const Compound*>(value.number); }

std::size_t parts_of(Value value) {
  if (!is_compound(value)) return 1;
  return is_draft(value) ? draft(value).parts : compound(value).second;
}

std::size_t parts_of(std::span<const Value> items) {
  std::size_t parts = 1;
  for (const Value item : items) parts += parts_of(item);
  return parts;
}

std::int64_t store_for_good(std::vector<Value> items) {
  const std::size_t parts = parts_of(items);
  const std::lock_guard lock(store().mutex);
  const auto [entry, is_new] = store().compounds.try_emplace(std::move(items), parts);
  if (is_new) store().bytes += 2 * sizeof(Compound) + entry->first.capacity() * sizeof(Value);
  if (is_new && store().bytes > most_bytes) throw std::bad_alloc();
  return std::bit_cast<std::int64_t>(&*entry);
}

// A draft comes first: another thread may store its twin meanwhile, and equal values must stay
// equal.
std::optional<Value> intern(std::vector<Value> items, Value::Kind kind) {
  const std::size_t parts = parts_of(items);
  if (parts > max_value_parts) return std::nullopt;
  if (!drafts.is_open) return Value{store_for_good(std::move(items)), kind};

  const auto [known, is_new] = drafts.numbers.try_emplace(items);
  if (is_new) {
    const std::lock_guard lock(store().mutex);
    const auto stored = store().compounds.find(items);
    known->second = stored != store().compounds.end() ? std::bit_cast<std::int64_t>(&*stored)
                                                      : drafts.add({std::move(items), parts});
  }
  return Value{known->second, kind};
}

// A node of an array is its own entry and then its children, without those at the end that are
// absent.
constexpr std::uint64_t children = 4;
constexpr Value absent{1, Value::Kind::nil};

// The child in which a place above 0 lies; `place` becomes the place there.
std::size_t descend(std::uint64_t& place) {
  const std::size_t child = 1 + (place - 1) % children;
  place = (place - 1) / children;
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
  return is_draft(value) ? std::span<const Value>(draft(value).items) : compound(value).first;
}

bool precedes(Value a, Value b) {
  if (a.kind != b.kind) return a.kind < b.kind;
  if (a.kind == Value::Kind::symbol) return symbol_name(a) < symbol_name(b);
  if (!is_compound(a)) return a.number < b.number;
  const auto [x, y] = std::ranges::mismatch(items(a), items(b));
  return y != items(b).end() && (x == items(a).end() || precedes(*x, *y));
}

std::optional<Value> entry_at(Value array, std::uint64_t place) {
  while (true) {
    const bool is_here = place == 0;
    const std::size_t at = is_here ? 0 : descend(place);
    const std::span<const Value> node = items(array);
    if (at >= node.size() || node[at] == absent) return std::nullopt;
    if (is_here) return node[at];
    array = node[at];
  }
}

Value with_entry(Value array, std::uint64_t place, std::optional<Value> value) {
  for (Value* node = &array;;) {
    if (!is_draft(*node)) {
      std::vector<Value> copy(1 + children, absent);
      std::ranges::copy(items(*node), copy.begin());
      *node = {drafts.add({std::move(copy)}), Value::Kind::tuple};
    }
    if (place == 0) {
      draft(*node).items[0] = value.value_or(absent);
      return array;
    }
    node = &draft(*node).items[descend(place)];
  }
}

std::size_t parts_of_array(Value array) {
  const std::span<const Value> node = items(array);
  std::size_t parts = node.empty() || node[0] == absent ? 0 : 1 + parts_of(node[0]);
  for (std::size_t child = 1; child < node.size(); ++child) parts += parts_of_array(node[child]);
  return parts;
}

Scratch::Scratch() { drafts.is_open = true; }

Scratch::~Scratch() {
  drafts.is_open = false;
  drafts.list.clear();
  drafts.numbers.clear();
  drafts.bytes = 0;
}

Value Scratch::keep(Value value) {
  if (!is_draft(value)) return value;
  if (value.number / 2 >= std::ssize(drafts.list)) return Value::nil();

  const bool is_node = draft(value).parts == 0;
  std::vector<Value> kept = draft(value).items;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    kept[i] = keep(kept[i]);
    if (is_node && i > 0 && kept[i] == Value::nil()) kept[i] = absent;
  }
  while (is_node && !kept.empty() && kept.back() == absent) kept.pop_back();
  return is_node && kept.empty() ? Value::nil()
                                 : Value{store_for_good(std::move(kept)), value.kind};
}

std::size_t Scratch::bytes() { return drafts.bytes; }

std::uint64_t stored_value_bytes() { return store().bytes; }

}  // namespace adversary
