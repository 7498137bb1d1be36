#include "lib/language/compound.h"

#include <absl/container/node_hash_map.h>
#include <absl/container/node_hash_set.h>

#include <algorithm>
#include <bit>
#include <mutex>

namespace adversary {
namespace {

constexpr std::uint64_t most_bytes = std::uint64_t{4} << 30;

using Compound = std::pair<const std::vector<Value>, std::size_t>;  // With its number of parts.

struct Store {
  std::mutex mutex;
  absl::node_hash_set<std::string> names;
  absl::node_hash_map<std::vector<Value>, std::size_t> compounds;
  std::uint64_t bytes = 0;
};

Store& store() {
  static auto* const only = new Store;  // Outlives every static that holds a value.
  return *only;
}

bool is_compound(Value value) { return value.kind >= Value::Kind::tuple; }
const Compound& compound(Value value) { return *std::bit_cast<const Compound*>(value.number); }

std::optional<Value> intern(std::vector<Value> items, Value::Kind kind) {
  std::size_t parts = 1;
  for (const Value item : items) parts += is_compound(item) ? compound(item).second : 1;
  if (parts > max_value_parts) return std::nullopt;

  const std::lock_guard lock(store().mutex);
  const auto [entry, is_new] = store().compounds.try_emplace(std::move(items), parts);
  if (is_new) store().bytes += 2 * sizeof(Compound) + entry->first.capacity() * sizeof(Value);
  if (is_new && store().bytes > most_bytes) throw std::bad_alloc();
  return Value{std::bit_cast<std::int64_t>(&*entry), kind};
}

std::size_t first_entry_from(std::span<const Value> entries, std::int64_t place) {
  std::size_t at = 0;
  while (at < entries.size() && entries[at].number < place) at += 2;
  return at;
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
  return is_compound(value) ? std::span(compound(value).first) : std::span<const Value>();
}

bool precedes(Value a, Value b) {
  if (a.kind != b.kind) return a.kind < b.kind;
  if (a.kind == Value::Kind::symbol) return symbol_name(a) < symbol_name(b);
  if (!is_compound(a)) return a.number < b.number;
  const auto [x, y] = std::ranges::mismatch(items(a), items(b));
  return y != items(b).end() && (x == items(a).end() || precedes(*x, *y));
}

std::optional<Value> entry_at(Value array, std::int64_t place) {
  const std::span<const Value> entries = items(array);
  const std::size_t at = first_entry_from(entries, place);
  if (at == entries.size() || entries[at].number != place) return std::nullopt;
  return entries[at + 1];
}

std::optional<Value> with_entry(Value array, std::int64_t place, std::optional<Value> value) {
  std::vector<Value> entries(items(array).begin(), items(array).end());
  auto at = entries.begin() + static_cast<std::ptrdiff_t>(first_entry_from(entries, place));
  if (at != entries.end() && at->number == place) at = entries.erase(at, at + 2);
  if (value) entries.insert(at, {Value::integer(place), *value});
  return entries.empty() ? Value::nil() : intern(std::move(entries), Value::Kind::tuple);
}

}  // namespace adversary
