// Detects processes that spin, that is, return to an earlier state, and tracks what will wake them.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include "lib/language/value.h"

namespace adversary {

// This is a map in insertion order. It is searched linearly while small, and hashed after that.
template <typename Key, typename Content>
class SmallMap {
 public:
  const std::vector<std::pair<Key, Content>>& all() const { return entries_; }

  bool has(Key key) const {
    if (!keys_.empty()) return keys_.contains(key);
    return std::ranges::any_of(entries_, [&](const auto& entry) { return entry.first == key; });
  }
  void add(Key key, const Content& content) {
    constexpr std::size_t most_scanned = 8;
    entries_.emplace_back(key, content);
    while (entries_.size() > most_scanned && keys_.size() < entries_.size())
      keys_.insert(entries_[keys_.size()].first);
  }
  void clear() {
    entries_.clear();
    if (!keys_.empty()) keys_.clear();
  }

 private:
  std::vector<std::pair<Key, Content>> entries_;
  absl::flat_hash_set<Key> keys_;
};

// Saves the old value of each process and cell accessed since a checkpoint, so its cost is linear
// in the steps. A World runs the steps; its processor(p) and cell(id) return comparable values.
template <typename World, typename Cell = CellId, typename Who = ProcessId>
class ChangeLog {
 public:
  // Call before each step.
  void note(const World& world, Who p, std::optional<Cell> cell) {
    ++steps_;
    if (!processors_.has(p)) processors_.add(p, world.processor(p));
    if (cell && !cells_.has(*cell)) cells_.add(*cell, world.cell(*cell));
  }

  std::uint64_t steps() const { return steps_; }
  bool moved(Who p) const { return processors_.has(p); }
  const auto& cells() const { return cells_.all(); }

  bool forms_cycle(const World& world) const {
    for (const auto& [p, before] : processors_.all()) {
      if (world.processor(p) != before) return false;
    }
    for (const auto& [cell, before] : cells()) {
      if (world.cell(cell) != before) return false;
    }
    return steps_ > 0;
  }

  void undo(World& world) const {
    for (const auto& [p, before] : processors_.all()) world.set(p, before);
    for (const auto& [cell, before] : cells()) world.set(cell, before);
  }

  void checkpoint() {
    processors_.clear();
    cells_.clear();
    steps_ = 0;
  }

 private:
  SmallMap<Who, std::decay_t<decltype(std::declval<World>().processor(Who{}))>> processors_;
  SmallMap<Cell, std::decay_t<decltype(std::declval<World>().cell(Cell{}))>> cells_;
  std::uint64_t steps_ = 0;
};

// Finds a cycle by Brent's method on hashes of the state. The checkpoint is renewed at doubling
// intervals, so a cycle of any length is found.
class HashCycleDetector {
 public:
  void restart() { count_ = 0; }
  // Call it with the state before each step. After it returns true, it begins again.
  bool has_seen(std::uint64_t hash) {
    const bool recurs = count_ > 0 && hash == checkpoint_;
    count_ = recurs ? 0 : count_ + 1;
    if (std::has_single_bit(count_)) checkpoint_ = hash;
    return recurs;
  }

 private:
  std::uint64_t count_ = 0;
  std::uint64_t checkpoint_ = 0;
};

// Finds a cycle by Brent's method on the states themselves, for a caller that has no hash of them.
template <typename World, typename Cell = CellId, typename Who = ProcessId>
class CycleDetector : public ChangeLog<World, Cell, Who> {
 public:
  void restart(std::uint64_t first_interval = 1) {
    this->checkpoint();
    interval_ = left_ = first_interval;
  }

  // Call this after each step or batch. Returns whether the steps since the checkpoint are a cycle.
  bool closed(const World& world) {
    if (this->forms_cycle(world)) return true;
    if (--left_ == 0) restart(2 * interval_);
    return false;
  }

 private:
  std::uint64_t interval_ = 1;
  std::uint64_t left_ = 1;
};

// A process that has gone round a cycle alone would only repeat it. It sleeps until a cell of that
// cycle changes, so its spinning need not be simulated.
template <typename Cell = CellId, typename Who = ProcessId>
class Sleepers {
 public:
  bool is_asleep(Who p) const { return place(p) < asleep_.size() && asleep_[place(p)]; }

  // Puts p to sleep. Call it once for each cell that p's cycle accesses.
  void add(Who p, Cell cell) {
    if (place(p) >= asleep_.size()) asleep_.resize(2 * place(p) + 1);
    asleep_[place(p)] = true;
    waiting_[cell].push_back(p);
  }

  // Returns whether p was asleep.
  bool wake_process(Who p) {
    if (!is_asleep(p)) return false;
    asleep_[place(p)] = false;
    return true;
  }

  // Wakes the processes that wait on the cell, oldest first, and calls `woken` for each. An entry
  // from an earlier cycle may cause a spurious wake-up. The writer is not woken, because if it is
  // asleep then its cycle began after its write.
  template <typename Woken>
  void wake(Cell changed, std::optional<Who> writer, Woken woken) {
    const auto found = waiting_.find(changed);
    if (found == waiting_.end()) return;
    std::erase_if(found->second, [&](Who p) {
      if (p != writer && wake_process(p)) woken(p);
      return p != writer;
    });
  }

  void clear() {
    for (auto& [cell, waiting] : waiting_) waiting.clear();
    asleep_.clear();
  }

 private:
  static std::size_t place(Who p) { return static_cast<std::size_t>(p); }

  std::vector<bool> asleep_;
  absl::flat_hash_map<Cell, std::vector<Who>> waiting_;
};

}  // namespace adversary
