#include "apps/play/game.h"

#include <fmt/core.h>

#include "lib/base/numbers.h"
#include "lib/verify/certify.h"

namespace adversary::play {
namespace {

using toolkit::Ending;

void require_kind_of_step(const std::string& word) {
  const std::span poised_at = std::span(op_names).first(static_cast<std::size_t>(Op::commit));
  if (word != name(Op::flip)) enumerator<Op>(word, poised_at);
}

// The commands for the steps of a tape.
std::string script_of(const toolkit::Tape& tape) {
  std::string text;
  const auto is_plain = [&](std::size_t place) {
    return tape[place].move.kind == Move::Kind::step && !tape[place].move.choice;
  };
  for (std::size_t place = 0, times = 1; place < tape.size(); place += std::exchange(times, 1)) {
    const auto& [move, event, seen] = tape[place];
    const std::uint32_t p = index(move.process);
    if (is_plain(place)) {
      while (place + times < tape.size() && is_plain(place + times) &&
             tape[place + times].move.process == move.process)
        ++times;
      text += fmt::format("step {} {}\n", p, times);
    } else if (move.kind == Move::Kind::commit) {
      text += fmt::format("commit {} {}\n", p, tape.program()->cell_name(event.cell));
    } else {
      text += move.choice ? fmt::format("choose {} {}\n", p, to_string(*move.choice))
                          : fmt::format("invoke {}\n", p);
    }
  }
  return text;
}

std::uint64_t count_in(const std::string& word) {
  const std::optional<std::uint64_t> count = whole_number(word);
  if (!count || *count == 0)
    throw Error(fmt::format("expected a positive whole number, not `{}`", word));
  return *count;
}

}  // namespace

std::uint64_t times_in(const Sentence& sentence) {
  return sentence.words.empty() ? 1 : count_in(sentence.words[0]);
}

Game::Game(toolkit::Computation::Parts start, std::string lock, Options options)
    : start_(std::move(start)),
      now_(start_),
      lock_(std::move(lock)),
      options_(std::move(options)) {}

std::string Game::title() const {
  const toolkit::Computation::Parts& parts = now_.parts();
  return fmt::format("{}, N = {}, {} memory{}", parts.program().name(), now_.n(),
                     name(parts.machine().model()),
                     now_.length() == 0 ? "" : fmt::format(", after {} steps", now_.length()));
}

std::string Game::finding() const {
  return translating_errors([&] { return certify(witness()).finding; });
}

toolkit::Process Game::process_named(const std::string& word) const {
  const auto p = decimal<toolkit::Process>(
      std::string_view(word).substr(word.starts_with('p') || word.starts_with('P') ? 1 : 0));
  if (!p) throw Error(fmt::format("expected a process from 0 to {}, not `{}`", now_.n() - 1, word));
  return index(now_.parts().id(*p));
}

Ending Game::run(const Sentence& sentence, toolkit::Process p) {
  const std::vector<std::string>& words = sentence.words;
  const std::string op = sentence.verb == Verb::step ? "" : lower_case(words[1]);
  if (sentence.verb != Verb::step) require_kind_of_step(op);
  if (sentence.verb == Verb::before) {
    return now_.run_until(p, [&](const toolkit::Action& next) {
      return next.op == name(Op::rem) ||
             (next.op == op && (words.size() == 2 || next.cell == words[2]));
    });
  }
  const std::size_t place_of_times = sentence.verb == Verb::step ? 1 : 2;
  Ending ending = Ending::reached;
  for (std::uint64_t left = words.size() > place_of_times ? count_in(words.back()) : 1;
       left > 0 && ending == Ending::reached && !has_finding(); --left) {
    if (sentence.verb == Verb::step) {
      now_.step(p);
    } else {
      ending = now_.run_through(p, op);
    }
  }
  return ending;
}

Played Game::play(const Sentence& sentence) {
  const std::vector<std::string>& words = sentence.words;
  toolkit::Processes named;
  const bool names_many = sentence.verb == Verb::roll || sentence.verb == Verb::erase;
  for (std::size_t i = 0; sentence.verb != Verb::note && i < (names_many ? words.size() : 1); ++i)
    named.push_back(process_named(words[i]));

  const std::size_t length = now_.length();
  const std::size_t marks = now_.parts().marks.size();
  const std::uint64_t taken = now_.parts().allowance.budget.steps_taken();
  Ending ending = Ending::reached;
  switch (sentence.verb) {
    case Verb::commit: now_.commit(named[0], words.size() > 1 ? words[1] : ""); break;
    case Verb::invoke: now_.invoke(named[0]); break;
    case Verb::choose: now_.step(named[0], joined(std::span(words).subspan(1), " ")); break;
    case Verb::roll: ending = now_.roll_forward(named); break;
    case Verb::erase: now_.erase(named); break;
    case Verb::crash: now_.crash(named[0]); break;
    case Verb::note: now_.note({sentence.rest}); break;
    default: ending = run(sentence, named[0]);
  }

  constexpr std::size_t kept_at_each_end = 32;
  Played played{.count = now_.parts().allowance.budget.steps_taken() - taken,
                .spins = ending == Ending::spins};
  for (std::size_t i = 0; i < played.count; ++i) {
    if (i < kept_at_each_end || i + kept_at_each_end >= played.count)
      played.steps.push_back(
          now_.parts().action_of(now_.parts().tape[now_.length() - played.count + i]));
  }
  std::vector<std::string> erased;
  for (const toolkit::Mark& mark : std::span(now_.parts().marks).subspan(marks)) {
    if (mark.kind == toolkit::Mark::Kind::erased)
      erased.push_back(fmt::format("p{}", index(mark.process)));
  }
  if (!erased.empty())
    played.message = fmt::format("Erased {}, and {} steps with that.\n", joined(erased),
                                 length + played.count - now_.length());
  if (sentence.verb == Verb::erase && erased.empty())
    played.message = "There was nothing to erase.\n";
  if (played.spins)
    played.message +=
        named.size() == 1
            ? fmt::format("p{} spins: it would repeat the same steps for ever.\n", named[0])
            : "They spin: they would repeat the same steps for ever.\n";
  return played;
}

Played Game::move(const Sentence& sentence) {
  if (has_finding() && sentence.verb != Verb::note)
    throw Error(
        fmt::format("the lock has shown a fault ({}); `undo` takes that back", now_.outcome()));
  const std::size_t length = now_.length();
  const bool only_steps = sentence.verb <= Verb::choose;
  turns_.push_back({sentence});
  try {
    Played played = play(sentence);
    turns_.back().is_whole = true;
    if (only_steps && now_.length() > length) turns_.back().length_before = length;
    return played;
  } catch (const LimitReached&) {
    throw;
  } catch (const Error&) {
    turns_.pop_back();
    if (only_steps) now_.take_back(length);
    if (sentence.verb == Verb::roll) play_again();
    throw;
  }
}

void Game::play_again() {
  now_ = start_;
  for (const Turn& turn : turns_) play(turn.sentence);
}

std::vector<std::string> Game::undo(std::uint64_t times) {
  if (times > turns_.size())
    throw Error(turns_.empty() ? "there is nothing to undo"
                               : fmt::format("only {} can be undone", turns_.size()));
  std::vector<std::string> undone;
  std::optional<std::size_t> length = now_.length();
  for (; undone.size() < times; turns_.pop_back()) {
    undone.push_back(turns_.back().sentence.text());
    if (length) length = turns_.back().length_before;
  }
  if (length) {
    now_.take_back(*length);
  } else {
    play_again();
  }
  return undone;
}

void Game::recover() {
  if (!turns_.empty() && !turns_.back().is_whole) turns_.pop_back();
  play_again();
}

Witness Game::witness() const {
  Witness result = now_.parts().witness(measure());
  result.made_by = "play";
  return result;
}

std::string Game::commands() const {
  std::string text = script_of(start_.parts().tape);
  for (const Turn& turn : turns_) text += turn.sentence.text() + '\n';
  return text;
}

}  // namespace adversary::play
