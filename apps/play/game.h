// A computation that a person plays, with the commands that made it.
#pragma once

#include "apps/play/sentence.h"
#include "constructions/toolkit/parts.h"

namespace adversary::play {

// What a move came to.
struct Played {
  std::vector<toolkit::Action> steps;  // The first and the last few, if there are many.
  std::size_t count = 0;
  std::string message;
  bool spins = false;
};

// All throw Error for a mistake, and then change nothing.
class Game {
 public:
  // What stays the same when another game is loaded.
  struct Options {
    Cost measure = Cost::cc_wb;
    Allowance allowance;
    std::function<Source(const std::string& lock)> find_lock;  // Throws InputError.
  };

  // `lock` is how a command line would name it.
  Game(toolkit::Computation::Parts start, std::string lock, Options options);

  const toolkit::Computation& now() const { return now_; }
  std::string title() const;
  const std::string& lock() const { return lock_; }
  const Options& options() const { return options_; }
  Cost measure() const { return options_.measure; }
  bool has_finding() const { return now_.parts().tape.finding().has_value(); }
  std::string finding() const;  // In words, once the verifier has confirmed it.
  toolkit::Process process_named(const std::string& word) const;
  // Whether a script is played no further from this line on, as the lock has shown a fault.
  bool ends_script(const Sentence& sentence) const {
    return has_finding() && is_move(sentence.verb) && sentence.verb != Verb::note;
  }

  // At a limit it throws LimitReached, and keeps the steps so far.
  Played move(const Sentence& sentence);
  // Returns the commands that it took back.
  std::vector<std::string> undo(std::uint64_t times);
  void note_limit() { now_.parts().limit = now_.parts().limit.value_or(""); }
  // After a limit, goes back to the end of the last whole move.
  void recover();

  Witness witness() const;
  // The lines of a script that leads here from the initial state.
  std::string commands() const;

 private:
  struct Turn {
    Sentence sentence;
    bool is_whole = false;
    std::optional<std::size_t> length_before;  // If taking back its steps undoes it.
  };

  Played play(const Sentence& sentence);
  toolkit::Ending run(const Sentence& sentence, toolkit::Process p);
  void play_again();

  toolkit::Computation start_;
  toolkit::Computation now_;
  std::string lock_;
  Options options_;
  std::vector<Turn> turns_;
};

// The count of an `undo`.
std::uint64_t times_in(const Sentence& sentence);

}  // namespace adversary::play
