#include "lib/language/value_table.h"

#include <absl/container/flat_hash_set.h>
#include <absl/container/node_hash_set.h>
#include <absl/types/span.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <deque>
#include <mutex>
#include <stdexcept>
#include <vector>

namespace adversary {
namespace {

using Items = std::span<const Value>;

constexpr std::uint64_t most_bytes = std::uint64_t{4} << 30;

// Each thread remembers the values that it used last, and finds those without any mutex. A table's
// number is never used again, so an entry of a table that was freed is never followed.
struct RecentValue {
  std::uint64_t table = 0;
  const Compound* value = nullptr;
};
constinit thread_local std::array<RecentValue, 1024> recent_values;
std::atomic<std::uint64_t> tables_made = 0;

}  // namespace

struct ValueTable::Contents {
  // Hashes and compares stored values by their items.
  struct ByItems {
    using is_transparent = void;

    static Items items_of(Items items) { return items; }
    static Items items_of(const Compound* value) { return value->items; }

    std::size_t operator()(const auto& value) const {
      const Items items = items_of(value);
      return absl::Hash<absl::Span<const Value>>()({items.data(), items.size()});
    }
    bool operator()(const auto& a, const auto& b) const {
      return std::ranges::equal(items_of(a), items_of(b));
    }
  };

  // The table is split by hash, so that two threads seldom need the same mutex.
  struct Shard {
    const Compound& store(const Compound& value) {
      constexpr std::size_t largest_block = 1 << 14;
      const std::size_t last_size = blocks.empty() ? 8 : blocks.back().capacity();
      if (blocks.empty() || blocks.back().size() + value.items.size() > last_size)
        blocks.emplace_back().reserve(
            std::max(value.items.size(), std::min(2 * last_size, largest_block)));
      std::vector<Value>& block = blocks.back();
      block.insert(block.end(), value.items.begin(), value.items.end());
      values.push_back({Items(block).last(value.items.size()), value.parts});
      index.insert(&values.back());
      return values.back();
    }

    std::mutex mutex;
    absl::flat_hash_set<const Compound*, ByItems, ByItems> index;
    std::deque<Compound> values;
    std::vector<std::vector<Value>> blocks;  // They hold the items, and are never reallocated.
  };

  // Calls `if_absent` with the shard locked, and returns its result, if the items are not stored.
  template <typename IfAbsent>
  const Compound* look_up(Items items, IfAbsent if_absent) {
    const std::size_t hash = ByItems()(items);
    RecentValue& recent = recent_values[hash % recent_values.size()];
    if (recent.table == number && ByItems()(recent.value, items)) return recent.value;

    Shard& shard = shards[hash / (SIZE_MAX / shards.size() + 1)];
    const std::lock_guard lock(shard.mutex);
    const auto stored = shard.index.find(items, hash);
    const Compound* value = stored != shard.index.end() ? *stored : if_absent(shard);
    if (value != nullptr) recent = {number, value};
    return value;
  }

  const std::uint64_t number = ++tables_made;
  std::array<Shard, 32> shards;
  std::atomic<std::uint64_t> bytes = 0;
  std::mutex mutex_of_names;
  absl::node_hash_set<std::string> names;
};

ValueTable::ValueTable() : contents_(std::make_unique<Contents>()) {}
ValueTable::~ValueTable() = default;

ValueTable& ValueTable::current() {
  if (TaskContext::current() == nullptr)
    throw std::logic_error("a value is made outside any ValueScope");
  return static_cast<ValueTable&>(*TaskContext::current());
}

const std::string& ValueTable::add_name(std::string_view name) {
  const std::lock_guard lock(contents_->mutex_of_names);
  return *contents_->names.emplace(std::string(name)).first;
}

const Compound* ValueTable::find(Items items) {
  return contents_->look_up(items, [](Contents::Shard& /*shard*/) { return nullptr; });
}

const Compound& ValueTable::add(const Compound& value) {
  return *contents_->look_up(value.items, [&](Contents::Shard& shard) {
    contents_->bytes += 2 * sizeof(Compound) + value.items.size_bytes();
    if (contents_->bytes > most_bytes) throw std::bad_alloc();
    return &shard.store(value);
  });
}

std::uint64_t ValueTable::bytes() const { return contents_->bytes; }

}  // namespace adversary
