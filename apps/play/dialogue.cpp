#include "apps/play/dialogue.h"

#include <fmt/core.h>

#include <iostream>

#include "apps/play/answers.h"
#include "apps/play/prompt.h"
#include "lib/base/files.h"
#include "lib/base/text_encoding.h"

namespace adversary::play {
namespace {

Reply state_of(const Game& game, std::size_t most) {
  return poised_steps(game, worth_showing(game, most));
}

void say(const std::string& text) { std::cout << printable(text) << std::flush; }

void answer(const Game& game, const std::optional<Sentence>& sentence, const JsonObject& own) {
  JsonObject json = own;
  if (!sentence || sentence->verb != Verb::show) json.add_all(state_of(game, most_in_json).json);
  std::cout << json.add("events", game.now().length()).text() << '\n' << std::flush;
}

}  // namespace

std::string follow_script(Game& game, const std::string& path) {
  struct Ended {};
  std::string transcript;
  std::size_t number = 0;
  try {
    read_lines(path, [&](std::string_view line) {
      ++number;
      const std::optional<Sentence> sentence = Sentence::in(line);
      if (!sentence) return;
      if (sentence->verb == Verb::quit) throw Ended{};
      if (game.ends_script(*sentence)) {
        transcript += fmt::format(
            "The lock has shown a fault, so the script is not played from line {} on.\n", number);
        throw Ended{};
      }
      transcript += fmt::format("> {}\n", sentence->text());
      transcript += obey(game, *sentence).text;
    });
  } catch (const Ended&) {
  } catch (const LimitReached& limit) {
    game.note_limit();
    return transcript + fmt::format("At line {}, {}.\n", number, limit.what());
  } catch (const Error& mistake) {
    throw InputError(fmt::format("{}:{}: error: {}", path, number, mistake.what()));
  }
  return game.has_finding() ? transcript : transcript + '\n' + state_of(game, most_in_a_table).text;
}

bool answer_lines(Game& game) {
  std::size_t number = 0;
  LineReader input(std::cin);
  for (std::optional<std::string> line; std::cout && (line = input.next());) {
    ++number;
    try {
      const std::optional<Sentence> sentence = Sentence::in(*line);
      if (sentence && sentence->verb == Verb::quit) return true;
      JsonObject json = sentence ? obey(game, *sentence).json : JsonObject();
      if (game.has_finding()) json.add("finding", game.finding());
      answer(game, sentence, json.add("outcome", game.now().outcome()));
    } catch (const LimitReached&) {
      game.note_limit();
      return true;
    } catch (const Error& mistake) {
      answer(game, {},
             JsonObject()
                 .add("outcome", name(Outcome::invalid))
                 .add("message", mistake.what())
                 .add("line", number));
    }
  }
  return false;
}

void converse(Game& game, const std::function<bool()>& forgive) {
  const Budget budget = game.now().parts().allowance.budget;
  Prompt prompt([&](std::string_view typed) { return completions(typed, game.now().n()); });
  say(fmt::format("{}. You are the adversary: try `step 0`, or `help`.\n\n{}", game.title(),
                  state_of(game, most_in_a_table).text));
  while (const std::optional<std::string> line = prompt.read()) {
    if (budget.halted() && !forgive()) return game.note_limit();
    try {
      const std::optional<Sentence> sentence = Sentence::in(*line);
      if (!sentence) continue;
      if (sentence->verb == Verb::quit) return;
      const Reply reply = obey(game, *sentence);
      say(reply.text);
      if (reply.has_changed)
        say('\n' +
            (game.has_finding()
                 ? game.finding() + "\n`undo` takes it back, and `save FILE.jsonl` keeps it.\n"
                 : state_of(game, most_in_a_table).text));
    } catch (const LimitReached& limit) {
      if (budget.halted() && !forgive()) return game.note_limit();
      game.recover();
      say(fmt::format("\nStopped, as {}. The last whole move stands.\n", limit.what()));
    } catch (const Error& mistake) {
      say(fmt::format("error: {}\n", mistake.what()));
    }
  }
}

}  // namespace adversary::play
