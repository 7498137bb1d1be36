// The moves that the proofs are made of, for an adversary of your own.
//
//   adversary::toolkit::Computation c(adversary::Lock::open("peterson"));
//   c.run_through(0, "enter");
//   if (c.run_through(1, "enter") == adversary::toolkit::Ending::spins) c.erase({1});
//   std::cout << c.witness().confirmed.events << '\n';
//
// Cells, values, kinds of step and measures have the names that witnesses and the command use.
#pragma once

#include <cstddef>
#include <utility>

#include "adversary/adversary.h"

#pragma GCC visibility push(default)

namespace adversary::toolkit {

using Process = std::uint32_t;  // From 0 to n - 1.
using Processes = std::vector<Process>;
using Prices = std::map<std::string, std::uint64_t>;  // By measure, such as "cc-wb".

// One that was taken, or that would be taken now.
struct Action {
  Process process = 0;
  std::string op;       // "try", "read", "write", "cas", "fence", "commit", "enter", "rem", ...
  std::string cell;     // "Flag[1]"; empty if there is none.
  std::string value;    // What a write stores; what a read, a primitive or a coin returns.
  bool stores = false;  // It changes the cell in memory, which a failed or buffered one does not.
  Processes sees;       // The others whose writes it reads.
  std::string file;     // Empty for the lock's own file.
  std::uint32_t line = 0;  // 0 for try, enter, exit and rem.
  std::string text;        // All of that in brief: "read Flag[1] -> true".
};

// A read, by its place among the steps, of what another process wrote.
struct Sighting {
  Process reader = 0;
  Process writer = 0;
  std::size_t step = 0;
};

// A move that is not possible. The computation is as it was before that move.
class Refused : public Error {
 public:
  explicit Refused(const std::string& why, std::optional<Sighting> by = {})
      : Error(why), sighting(by) {}

  std::optional<Sighting> sighting;  // What keeps a process from being erased.
};

// Why a run of several steps ended.
enum class Ending : std::uint8_t {
  reached,
  spins,    // The same steps would repeat for ever, unless somebody else moves.
  finding,  // The lock has shown a fault; see Computation::outcome().
};

// Who cannot stay together.
struct Conflicts {
  Processes vertices;
  std::vector<Processes> cliques = {};  // Disjoint. All members of one conflict with each other.
  // The first conflicts with the second, and with all the rest of the second's clique.
  std::vector<std::pair<Process, Process>> edges = {};
};

// At least v^2 / (v + 2e) of the v vertices, with none of the e conflicts among them (Turán).
Processes independent_set(const Conflicts& conflicts);

// What traces and the viewer show of a round. They add who was erased and rolled forward in it.
struct Note {
  std::string why;
  std::string move = {};  // In a word or two.
  std::map<std::string, std::uint64_t> figures = {};
  std::optional<Conflicts> conflicts = {};
  Processes covering = {};  // They are kept poised at a write.
};

struct Rules {
  std::string memory = "atomic";
  bool free_coins = false;  // The adversary chooses how they fall, and not the lock's seed.
  Limits limits = {};       // By default ten million steps, counting those that are taken back.
};

// An execution in the making. A copy is independent, and takes time in the length. One thread may
// use it at a time. Moves throw Refused, or LimitReached at a limit or a failed `assume`.
class Computation {
 public:
  explicit Computation(const Lock& lock, const Rules& rules = {});
  // At the end of a witness, which is verified first.
  static Computation from_witness(std::string_view witness, const Limits& limits = {});

  Computation(const Computation& other);
  Computation& operator=(const Computation& other);
  ~Computation();

  // The state.
  std::uint32_t n() const;
  Processes active() const;              // Between their `try` and their `rem`.
  std::string section(Process p) const;  // "remainder", "entry", "critical" or "exit".
  Action poised(Process p) const;
  Prices price(Process p) const;                      // Of the poised step.
  std::vector<std::string> choices(Process p) const;  // For its value, if it has any; 64 at most.
  std::vector<Action> buffer(Process p) const;        // The commits to come.
  std::map<std::string, std::string> memory() const;  // The cells that were written.
  std::string source_line(const Action& action) const;

  // The past.
  std::size_t length() const;
  std::vector<Action> steps(std::size_t from = 0) const;
  std::vector<Sighting> sightings() const;  // The first of each pair.
  Prices cost(Process p) const;             // Of its latest passage, so far.
  Prices total() const;
  // "ok"; "limit" once one was reached; or a finding, which ends all moves until it is taken back.
  // Processes that spin are "no-progress" if nobody else is active, but for those that crashed.
  std::string outcome() const;

  // Single moves. A value says how a free coin falls, or what a read returns during a write.
  Action step(Process p, std::string_view value = {});
  Action commit(Process p, std::string_view cell = {});  // The oldest write, or that to this cell.
  Action invoke(Process p);                              // Opens the poised write; step() ends it.
  void redo(const std::vector<Action>& steps);           // Each must come out as it did then.
  void take_back(std::size_t length);
  void crash(Process p);  // It takes no more steps.

  // Runs p alone until the condition holds of its poised step. It commits only when it must,
  // or when 64 of its writes are waiting.
  Ending run_until(Process p, const std::function<bool(const Action&)>& condition);
  // Until it has taken a step of this kind.
  Ending run_through(Process p, std::string_view op);
  // Runs them fairly to the ends of their passages. Where one would meet the write of another
  // active process whom nobody has seen, that one's passage is erased.
  Ending roll_forward(const Processes& processes);

  // Takes out all their steps, unless one who stays has seen any. It replays the rest.
  void erase(const Processes& processes);
  // The same for only the passages that they have not finished.
  void erase_passages(const Processes& processes);
  // Two conflict if the poised step of one touches a cell that the other has used, is about to use
  // or is the home of; unless both only read it. Those without a conflict can all take that step,
  // once the others are erased, and see nothing of each other.
  Conflicts conflicts(const Processes& processes) const;

  // Ends a round, which began with the last note.
  void note(const Note& note);
  // Verified. The victim is the one who suffers from a finding; or else the one that is given; or
  // else the one with the costliest passage.
  Execution witness(std::string_view measure = "cc-wb", std::optional<Process> victim = {}) const;

  struct Parts;  // For the library itself.
  explicit Computation(Parts parts);
  Parts& parts() const { return *parts_; }

 private:
  std::unique_ptr<Parts> parts_;
};

}  // namespace adversary::toolkit

#pragma GCC visibility pop
