// The processes of a playout that spin, or whose step an assumption rules out. They sleep until
// something changes that matters to them.
#pragma once

#include <set>

#include "lib/hunt/solo_loop.h"
#include "lib/machine/spin.h"

namespace adversary::hunt {

// What many playouts have shown about the lock's assumptions.
struct Coverage {
  std::set<std::string> assumed;  // The place of each assumption that ruled a step out.
  bool somebody_entered = false;

  void add(const Coverage& more) {
    assumed.insert(more.assumed.begin(), more.assumed.end());
    somebody_entered = somebody_entered || more.somebody_entered;
  }
};

class Waiters {
 public:
  // Each process that wakes is appended to `woken`.
  Waiters(const DenseMachine& machine, std::vector<Seat>& woken)
      : machine_(machine), woken_(woken) {}

  // Call it when all processes of a playout have their seats.
  void reset();

  bool is_asleep(Seat seat) const { return sleepers_.is_asleep(seat); }
  bool victim_waits_at(Slot slot) const {
    return is_asleep(Seat::victim) && std::ranges::count(victims_loop_, slot) > 0;
  }
  bool has_blocked() const { return !blocked_.empty(); }
  // Sleeping takes time too, so it counts against the effort, in steps.
  std::uint64_t work() const { return work_; }

  // A quick filter before find_solo_loop(). If the process is back in a state, and no cell that it
  // has read since had changed since, it returns the number of its steps in between. Otherwise 0.
  std::uint64_t likely_loop(Seat seat, std::uint32_t site);
  // `length` is that number, or 0 for a loop of one step.
  void sleep(Seat seat, std::span<const SoloLoop::Visit> loop, std::uint64_t length);
  // A process with a slot sleeps there now; without one, the caller puts it to sleep.
  void block(Seat seat, std::optional<Slot> slot);
  void wake(Seat seat);
  // A change to a ghost can free a blocked process, and no sleeper watches ghosts. So when nobody
  // else can move, each is woken for another try. False if no step was made since the last such
  // try.
  bool retry_blocked();

  // Call it after each move. If the move made the victim's loop costly and left its cells as they
  // were, this returns the loop's length, and the caller must deal with the victim, which is awake.
  std::uint64_t after_move(Seat seat, Op op, Slot slot, bool changed, bool hurt);

 private:
  // A process's state, the last time that it was at a site.
  struct Visit {
    std::uint64_t state = 0;
    std::uint64_t time = 0;
    std::uint32_t steps = 0;
  };
  struct Process {
    std::uint32_t steps = 0;
    std::uint64_t latest_change_seen = 0;  // It is the time of another's write that it has read.
    bool is_blocked = false;
    std::array<Visit, 8> visits;
  };
  struct Cell {
    Seat changer{};
    Seat last_reader{};  // Of those that fell asleep on the cell; the victim stands for nobody.
    Seat last_writer{};
  };

  Process& at(Seat seat) { return processes_[static_cast<std::size_t>(seat)]; }
  Cell& at(Slot slot);

  const DenseMachine& machine_;
  std::vector<Seat>& woken_;
  Sleepers<Slot, Seat> sleepers_;
  std::vector<Process> processes_;
  std::vector<Cell> cells_;
  std::vector<Slot> victims_loop_;
  std::uint64_t victims_loop_length_ = 0;
  std::vector<Seat> blocked_;
  std::uint64_t retried_at_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace adversary::hunt
