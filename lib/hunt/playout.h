// One execution, as a policy schedules it.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <bitset>
#include <span>

#include <deque>
#include <set>
#include "lib/base/budget.h"
#include "lib/hunt/agenda.h"
#include "lib/hunt/policy.h"
#include "lib/hunt/solo_loop.h"
#include "lib/machine/spin.h"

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

// What many playouts have shown about the lock's assumptions.
struct Coverage {
  std::set<std::string> assumed;  // The place of each assumption that ruled a step out.
  bool somebody_entered = false;

  void add(const Coverage& more) {
    assumed.insert(more.assumed.begin(), more.assumed.end());
    somebody_entered = somebody_entered || more.somebody_entered;
  }
};

class Playout {
 public:
  explicit Playout(const Options& options);

  // The opening's moves come first. A halt cuts it.
  Score play(const Policy& policy, std::span<const Move> opening, std::uint64_t most_work,
             std::vector<Move>* record = nullptr);

  ProcessId victim() const { return arena_[Seat::victim].id; }
  // Of the product, if the last playout met one.
  const std::string& limit() const { return limit_; }
  // Of all playouts so far.
  const Coverage& coverage() const { return coverage_; }
  // Some of the last playout's choices: of every site, and spread over its length.
  std::vector<Decision>& sample() { return sample_; }

 private:
  // For noticing a loop: the process's state, the last time that it was at a site.
  struct Sighting {
    std::uint64_t state = 0;
    std::uint64_t time = 0;
    std::uint32_t steps = 0;
  };
  struct Role {
    std::uint32_t turn = 0;
    std::uint32_t steps = 0;
    std::uint64_t news = 0;  // The latest change by another that it has seen.
    bool is_queued = false;
    bool is_blocked = false;  // It is among blocked_.
    absl::InlinedVector<CellId, 1> queued_commits;
    std::array<Sighting, 8> sightings;
  };
  struct Place {
    Seat changer{};
    Seat last_reader{};  // Of those that fell asleep on the cell; the victim stands for nobody.
    Seat last_writer{};
  };
  struct Preview {
    Situation situation;
    Move::Kind kind = Move::Kind::step;
    std::optional<Value> choice;
    std::uint32_t pending = 0;
    bool is_idle = false;  // It changes neither the process nor memory.
    bool matters = false;  // It is charged to the victim, or hurts it.
  };

  // A priority is a weight, above so many bits that settle ties.
  static constexpr int tie_bits = 48;

  void begin(std::span<const Move> opening);
  void go_on();
  void offer(Seat seat);
  void offer_commits(Seat seat);
  void let_in();
  Preview preview_first(Agenda::QueueId queue);
  void enqueue(Seat seat, Move::Kind kind);
  void rank(Agenda::QueueId queue);
  void rank_all_at(Slot slot);
  void take(Agenda::QueueId queue);
  void make(Seat seat, const Preview& preview);
  void settle();

  // In playout_features.cpp. A site is named by its place in the source, and by which copy of that
  // it is.
  static std::vector<std::uint32_t> name_sites(const Code& code);
  Situation situation_of(Seat seat, Move::Kind kind);
  Preview preview(Seat seat, Move::Kind kind);
  void choose_variant(Seat seat, Preview& preview) const;
  void note_sample(const Situation& situation, bool is_first = false);

  // In playout_sleep.cpp.
  void wake_after(Seat seat, Slot slot, bool changed, bool hurt);
  bool seems_to_loop(Seat seat, std::uint64_t& length);
  bool falls_asleep(Seat seat, std::uint64_t length);
  void sleep(Seat seat, Slot slot, bool writes);
  void rouse(Seat seat);
  void note_blocked(Seat seat, const FailedAssumption& failed);
  End end_without_moves() const;
  bool retries_blocked();

  Role& role(Seat seat) { return roles_[static_cast<std::size_t>(seat)]; }
  Place& place(Slot slot);
  bool is_over() const { return ended_.has_value(); }

  Arena arena_;
  std::vector<std::uint32_t> sites_;  // By instruction.
  Agenda agenda_;
  Sleepers<Slot, Seat> sleepers_;
  std::vector<Role> roles_;
  std::vector<Place> places_;
  std::vector<ProcessId> cast_;
  std::vector<Seat> to_offer_;
  std::vector<Slot> to_rank_;
  std::vector<Seat> blocked_;  // An assumption has ruled out a step of each since the last retry.
  std::uint64_t retried_at_ = 0;  // The number of steps at that time.
  Coverage coverage_;
  std::deque<Seat> in_line_;  // To begin a passage, where the crowd is bounded.
  bool may_let_in_ = false;
  SoloLoop loop_;
  std::vector<Slot> victims_loop_;
  std::uint64_t victims_loop_length_ = 0;
  absl::flat_hash_map<std::uint64_t, std::uint64_t> paid_at_;  // By state: the steps so far.

  std::vector<Decision> sample_;
  std::bitset<256> sampled_kinds_;
  std::uint64_t last_length_ = 0;  // Of the playout before, in choices.
  std::array<std::bitset<1024>, 2> branches_;
  std::uint64_t choices_ = 0;
  std::uint64_t next_sample_ = 0;
  Dice sampler_{0};

  const Policy* policy_ = nullptr;
  std::uint64_t most_work_ = 0;
  std::uint64_t tried_ = 0;
  std::uint64_t cycle_start_ = 0;
  std::optional<End> ended_;
  std::string limit_;
};

}  // namespace adversary::hunt
