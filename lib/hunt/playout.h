// One execution, as a policy schedules it.
#pragma once

#include <deque>

#include "lib/hunt/agenda.h"
#include "lib/hunt/features.h"
#include "lib/hunt/sampler.h"

namespace adversary::hunt {

enum class End : std::uint8_t {
  finished,   // The victim has made its passages.
  stuck,      // It has not, and nothing that the policy does gets it further.
  cut,        // It ran out of steps.
  limit,      // Of the product. It would end most other playouts too, and as slowly.
  unbounded,  // It came back to an earlier state, and the victim paid on the way.
  deadlock,   // All that are under way are asleep.
  finding,
};

struct Score {
  End end = End::finished;
  std::uint64_t cost = 0;
  std::uint64_t work = 0;  // Steps made or tried.
  std::uint64_t cycle_start = 0;
  Outcome outcome = Outcome::ok;
  // How many different branches the victim took, and the others.
  std::array<std::uint32_t, 2> variety{};

  bool is_final() const { return end >= End::limit; }
};

class Playout {
 public:
  explicit Playout(const Options& options) : machine_(options) {}

  // The opening's moves come first. A halt cuts it.
  Score play(const Policy& policy, std::span<const Move> opening, std::uint64_t most_work,
             std::vector<Move>* record = nullptr);

  ProcessId victim() const { return machine_[Seat::victim].id; }
  // Of the product, if the last playout met one.
  const std::string& limit() const { return limit_; }
  // Of all playouts so far.
  const Coverage& coverage() const { return coverage_; }
  // Some of the last playout's choices: of every site, and spread over its length.
  std::vector<Decision>& sample() { return sampler_.decisions; }

 private:
  struct Role {
    std::uint32_t turn = 0;
    bool is_queued = false;
    absl::InlinedVector<CellId, 6> queued_commits;
  };

  // A priority is a weight, above so many bits that settle ties.
  static constexpr int tie_bits = 48;

  void begin(std::span<const Move> opening);
  void go_on();
  void offer(Seat seat);
  void offer_commits(Seat seat);
  bool falls_asleep(Seat seat, std::uint64_t length);
  void let_in();
  Preview preview(Seat seat, Move::Kind kind);
  Preview preview_first(Agenda::QueueId queue);
  void enqueue(Seat seat, Move::Kind kind);
  void rank(Agenda::QueueId queue);
  void rank_all_at(Slot slot);
  void take(Agenda::QueueId queue);
  void note_rival();
  void make(Seat seat, const Preview& preview);
  void settle();

  Role& role(Seat seat) { return roles_[static_cast<std::size_t>(seat)]; }
  bool is_over() const { return ended_.has_value(); }
  std::uint64_t work() const { return machine_.steps() + tried_ + waiters_.work(); }

  DenseMachine machine_;
  std::vector<Seat> to_offer_;
  std::vector<Slot> to_rank_;
  Waiters waiters_{machine_, to_offer_};
  Features features_{machine_, waiters_};
  Sampler sampler_;
  Agenda agenda_;
  std::vector<Role> roles_;
  std::vector<ProcessId> cast_;
  std::deque<Seat> in_line_;  // To begin a passage, where the crowd is bounded.
  bool may_let_in_ = false;
  SoloLoop loop_;
  absl::flat_hash_map<std::uint64_t, std::uint64_t> paid_at_;  // By state: the steps so far.
  Coverage coverage_;

  const Policy* policy_ = nullptr;
  std::uint64_t most_work_ = 0;
  std::uint64_t tried_ = 0;
  std::optional<End> ended_;
  std::string limit_;
};

}  // namespace adversary::hunt
