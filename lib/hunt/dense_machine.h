// A machine for very many short runs, which knows at each step what one victim has paid.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "lib/base/mix.h"
#include "lib/cost/cache_state.h"
#include "lib/hunt/options.h"
#include "lib/machine/judge.h"

namespace adversary::hunt {

// Processes and cells are numbered densely, as they are met. No choice may depend on a Slot.
enum class Seat : std::uint32_t { victim };
enum class Slot : std::uint32_t { none };

class DenseMachine {
 public:
  struct Cell {
    CellId id{};
    CellState state;
    Value initial;
    std::optional<ProcessId> home;
    CacheState cache;       // The victim's, in the parts that the measure reads, and `valid`.
    bool is_known = false;  // The victim has accessed it.
    bool is_dirty = false;
    std::uint64_t changed_at = 0;  // The number of steps after which it last changed.
    std::uint64_t hash = 0;
  };
  struct Player {
    ProcessId id{};
    Processor own;
    Step step;
    Slot slot = Slot::none;      // Of that step.
    std::uint32_t pending = 0;   // The place in its buffer of the write that a commit would store.
    std::uint32_t passages = 0;  // Finished.
    std::uint64_t finished_at = 0;  // The number of steps after which it last did.
    std::uint64_t hash = 0;
    // The state after the step, if that returns `assumed`.
    ProcessState next;
    std::optional<Value> assumed;

    const BufferedWrite& pending_write() const { return own.buffer[pending]; }
  };

  explicit DenseMachine(Options options)
      : options_(std::move(options)),
        parts_(parts_read_by(options_.measure) | CacheState::valid),
        cells_(1),
        watched_(options_.program->watched()),
        has_assumptions_(options_.program->has_assumptions()) {}

  // Back to the initial state, with only the victim seated.
  void reset(ProcessId victim);
  Seat seat_of(ProcessId p);
  Slot slot_of(CellId id);

  const Options& options() const { return options_; }
  const Program& program() const { return *options_.program; }
  std::uint32_t seats() const { return seats_.size(); }
  std::size_t slots() const { return cells_.size(); }
  const Player& operator[](Seat seat) const { return players_[static_cast<std::size_t>(seat)]; }
  const Cell& operator[](Slot slot) const { return cells_[static_cast<std::size_t>(slot)]; }

  Slot slot_of(Seat seat, Move::Kind kind) {
    return kind == Move::Kind::commit ? slot_of((*this)[seat].pending_write().cell)
                                      : (*this)[seat].slot;
  }
  // Until its next move, a commit means that write.
  void aim(Seat seat, std::uint32_t pending) { at(seat).pending = pending; }
  // As Machine::refusal, within the game's passages and crowd.
  bool allows(Seat seat, Move::Kind kind) const;
  Choices choices(Seat seat) const {
    const Player& player = (*this)[seat];
    return {program(), options_.memory, player.own, player.step, (*this)[player.slot].state};
  }
  bool is_full() const { return active_ >= options_.contention_bound.most; }

  // Where the poised step would lead. The step itself then costs less.
  const ProcessState& look_ahead(Seat seat, Value result);
  bool would_charge(const Access& access, Slot slot) const {
    return is_charged(options_.measure, access, (*this)[slot].cache);
  }
  // Whether another's touch takes something from the victim that the measure asks for.
  bool would_hurt(Touch touch, Slot slot) const {
    const CacheState cache = (*this)[slot].cache;
    return ((cache.parts ^ cache.after_another(touch).parts) & parts_read_by(options_.measure)) !=
           0;
  }

  // A choice is ignored where there is none. Throws CutShort as advance() does; after a
  // FailedAssumption the arena is as it was before.
  Event make(Seat seat, Move::Kind kind, Chosen choice = {});
  Event make(const Move& move) {
    const Seat seat = seat_of(move.process);
    aim(seat, move.pending);
    return make(seat, move.kind, move.choice);
  }

  std::uint64_t steps() const { return steps_; }
  std::uint64_t paid() const { return paid_; }            // In the victim's latest passage.
  std::uint64_t most_paid() const { return most_paid_; }  // In any.
  // Of all that the future and its costs depend on. Its value differs from run to run.
  std::uint64_t hash() const { return hash_ ^ ghost_hash(); }
  bool last_move_changed_ghosts() const { return monitor_ && !monitor_->ghost_changes().empty(); }
  Outcome outcome() const { return outcome_; }
  // Without what the victim holds. It looks at every player and cell.
  std::uint64_t hash_of_machine() const;

  // If set, each move is appended.
  std::vector<Move>* record = nullptr;

 private:
  Player& at(Seat seat) { return players_[static_cast<std::size_t>(seat)]; }
  Cell& at(Slot slot) { return cells_[static_cast<std::size_t>(slot)]; }
  std::uint64_t ghost_hash() const { return monitor_ ? monitor_->hash() : 0; }
  bool has_room_for(Seat seat) const;
  void count_contention(Seat seat, Op op);
  void test_assumptions(Seat seat, const Move& move, Slot slot);
  void find_step(Player& player);
  void rehash(Player& player);
  void rehash(Cell& cell);
  void meter(Seat seat, const Event& event, Cell& cell);

  Options options_;
  std::uint8_t parts_;
  std::vector<Player> players_;  // Those beyond seats() are spare.
  std::vector<Cell> cells_;
  ProgramPtr watched_;
  bool has_assumptions_;
  std::optional<Monitor> monitor_;
  absl::flat_hash_map<ProcessId, Seat> seats_;
  absl::flat_hash_map<CellId, Slot> slots_;
  std::vector<Slot> dirty_;
  std::uint64_t steps_ = 0;
  std::uint64_t paid_ = 0;
  std::uint64_t most_paid_ = 0;
  std::uint64_t hash_ = 0;
  Occupancy occupancy_;
  std::uint32_t active_ = 0;
  std::uint32_t others_ = 0;    // That have begun.
  std::uint32_t company_ = 0;   // The interval contention of the victim's passage; 0 between two.
  std::uint64_t began_at_ = 0;  // That passage.
  Outcome outcome_ = Outcome::ok;
};

}  // namespace adversary::hunt
