// A computation that a person plays, with the commands that made it.
#pragma once

#include "apps/play/verbs.h"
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
  // `lock` is how a command line would name it.
  Game(toolkit::Computation::Parts start, std::string lock, Cost measure);

  const toolkit::Computation& now() const { return now_; }
  std::string title() const;
  Cost measure() const { return measure_; }
  bool has_finding() const { return now_.parts().tape.finding().has_value(); }
  std::string finding() const;  // In words, once the verifier has confirmed it.
  toolkit::Process process_named(const std::string& word) const;

  // At a limit it throws LimitReached, and keeps the steps so far.
  Played move(const Sentence& sentence);
  // Returns the commands that it took back.
  std::vector<std::string> undo(std::uint64_t times);
  void note_limit() { now_.parts().limit = now_.parts().limit.value_or(""); }
  // After a limit, goes back to the end of the last whole move.
  void recover();
  void load(const std::string& path, std::optional<std::uint64_t> steps);

  Witness witness() const;
  void save(const std::string& path) const;

 private:
  struct Turn {
    Sentence sentence;
    bool is_whole = false;
    std::optional<std::size_t> length_before;  // If taking back its steps undoes it.
  };

  Played play(const Sentence& sentence);
  toolkit::Ending run(const Sentence& sentence, toolkit::Process p);
  void play_again();
  std::string script(const std::string& path) const;

  toolkit::Computation start_;
  toolkit::Computation now_;
  std::string lock_;
  Cost measure_;
  std::vector<Turn> turns_;
};

std::uint64_t count_in(const std::string& word);

}  // namespace adversary::play
