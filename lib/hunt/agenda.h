// The moves that can be made, by priority, at a cost for each step that is logarithmic in their
// number.
#pragma once

#include <algorithm>
#include <vector>

#include "lib/hunt/dense_machine.h"

namespace adversary::hunt {

// Those who are poised at one site and one cell form a queue. When the cell changes, only each
// queue's first needs a new priority, however many wait behind it.
class Agenda {
 public:
  enum class QueueId : std::uint32_t {};
  struct Entry {
    std::int64_t priority = 0;  // No two are equal.
    Seat seat{};

    bool operator<(const Entry& other) const { return priority < other.priority; }
  };
  struct Ranked {
    std::int64_t priority = 0;
    QueueId queue{};
  };
  struct Queue {
    Slot slot{};
    std::uint32_t site = 0;
    Move::Kind kind = Move::Kind::step;
    std::uint32_t position = unranked;
    std::vector<Entry> entries;  // A heap.
  };

  const Queue& operator[](QueueId id) const { return queues_[static_cast<std::size_t>(id)]; }
  bool is_empty() const { return ranking_.empty(); }
  std::size_t size() const { return ranking_.size(); }
  // The first has the highest priority, and the second or the third the next.
  const Ranked& ranked(std::size_t position) const { return ranking_[position]; }

  // The queues at a cell that are not empty.
  const std::vector<QueueId>& at(Slot slot) {
    if (static_cast<std::size_t>(slot) >= by_slot_.size())
      by_slot_.resize(2 * static_cast<std::size_t>(slot) + 1);
    return by_slot_[static_cast<std::size_t>(slot)];
  }

  // After a push or a pop the caller must rank() the queue.
  QueueId push(Slot slot, std::uint32_t site, Move::Kind kind, Entry entry);
  void pop(QueueId id) {
    std::vector<Entry>& entries = edit(id).entries;
    std::pop_heap(entries.begin(), entries.end());
    entries.pop_back();
  }
  // An empty queue is given up.
  void rank(QueueId id, std::int64_t priority);

  void clear();

 private:
  static constexpr std::uint32_t unranked = UINT32_MAX;

  Queue& edit(QueueId id) { return queues_[static_cast<std::size_t>(id)]; }
  void sift(std::uint32_t position, Ranked ranked);

  std::vector<Queue> queues_;
  std::vector<QueueId> spare_;
  std::vector<std::vector<QueueId>> by_slot_;
  std::vector<Ranked> ranking_;  // A heap.
};

}  // namespace adversary::hunt
