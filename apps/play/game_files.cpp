#include "apps/play/game_files.h"

#include <fmt/core.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <ostream>

#include "apps/play/script_header.h"
#include "apps/viewer/viewer.h"
#include "lib/base/files.h"
#include "lib/base/numbers.h"
#include "lib/language/compiler/compile.h"
#include "lib/render/exports.h"
#include "lib/verify/certify.h"

namespace adversary::play {
namespace {

// A page ends with its script as a JSON string, between these.
constexpr std::string_view script_opening = "<!-- adversary play: ";
constexpr std::string_view script_closing = " -->";

constexpr std::pair<std::string_view, Format> figure_extensions[] = {
    {".svg", Format::svg}, {".tex", Format::tikz}, {".tikz", Format::tikz},
    {".dot", Format::dot}, {".gv", Format::dot},   {".csv", Format::csv}};

std::string extension_of(const std::string& path) {
  return lower_case(path.substr(std::min(path.rfind('.'), path.size())));
}

bool ends_in_one_of(const std::string& path, std::string_view extensions) {
  return std::ranges::count(split_words(extensions), extension_of(path)) > 0;
}

std::optional<Format> figure_format(const std::string& path) {
  for (const auto& [extension, format] : figure_extensions) {
    if (extension_of(path) == extension) return format;
  }
  return std::nullopt;
}

// Nothing if the game began with other initial values than the first, which no command picks.
std::optional<std::string> script_text(const Game& game, const std::string& path) {
  const toolkit::Computation::Parts& parts = game.now().parts();
  if (!parts.program().configuration().initial.empty()) return std::nullopt;
  return header_text(game.lock(), parts.program(), parts.machine().model(), path) + '\n' +
         game.commands();
}

void save_page(const Game& game, const std::string& path) {
  const std::array traces = {trace_of(game.witness())};
  const std::optional<std::string> script = script_text(game, "FILE");
  write_whole_file(path, [&](std::ostream& out) {
    write_viewer(out, traces);
    if (!script) return;
    out << script_opening;
    // Without angle brackets, no note can end the comment.
    for (const char c : to_json(*script))
      out << (c == '<' ? "\\u003c" : c == '>' ? "\\u003e" : std::string{c});
    out << script_closing << '\n';
  });
}

std::string script_in_page(const std::string& path) {
  nlohmann::json script;
  read_lines(path, [&](std::string_view line) {
    line = trimmed(line);
    if (!line.starts_with(script_opening) || !line.ends_with(script_closing)) return;
    line.remove_suffix(script_closing.size());
    script = nlohmann::json::parse(line.substr(std::min(script_opening.size(), line.size())),
                                   nullptr, false);
  });
  if (!script.is_string())
    throw InputError(fmt::format(
        "{} is a page without the commands that made it; load a witness or a script", path));
  return script.get<std::string>();
}

// A pipe can be read only once, and is taken for a witness.
bool is_script(const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return false;
  struct Seen {
    bool is_script;
  };
  try {
    read_lines(path, [](std::string_view line) {
      const std::vector<std::string_view> words = split_words(line);
      if (!words.empty()) throw Seen{words[0].starts_with('#') || verb_named(words[0])};
    });
  } catch (const Seen& first_word) {
    return first_word.is_script;
  }
  return false;
}

// The present lock serves if it is the one that is named, as it may have come from a witness.
ProgramPtr lock_of(const ScriptHeader& header, const Game::Options& options, const Game* present) {
  const Program* known = present == nullptr ? nullptr : &present->now().parts().program();
  if (known != nullptr && header.lock == present->lock())
    return compile_again(*known, header.configuration);
  Source source;
  try {
    source = options.find_lock(header.lock);
  } catch (const InputError&) {
    if (known == nullptr || header.lock != known->name()) throw;
    return compile_again(*known, header.configuration);
  }
  return compile(source, header.configuration);
}

Game start_of_script(const std::string& path, std::string_view script, const Game::Options& options,
                     const Game* present) {
  const std::string_view first_line = trimmed(script).substr(0, trimmed(script).find('\n'));
  if (const std::optional<ScriptHeader> header = header_in(first_line)) {
    try {
      return {{lock_of(*header, options, present), header->memory, options.allowance},
              header->lock,
              options};
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} is a script for {}: {}", path, header->lock, error.what()));
    }
  }
  if (present == nullptr)
    throw InputError(
        fmt::format("the script {} does not name its lock; give the lock, -n and --script", path));
  const toolkit::Computation::Parts& parts = present->now().parts();
  return {
      {parts.tape.program(), parts.machine().model(), options.allowance}, present->lock(), options};
}

// Commands that only show or save something are passed over.
Game played(const std::string& path, std::string_view script, const Game::Options& options,
            const Game* present) {
  Game game = start_of_script(path, script, options, present);
  std::size_t number = 0;
  try {
    for (const std::string_view line : lines_of(script)) {
      ++number;
      const std::optional<Sentence> sentence = Sentence::in(line);
      if (!sentence) continue;
      if (sentence->verb == Verb::quit || game.ends_script(*sentence)) break;
      if (sentence->verb == Verb::load) throw Error("a script that is loaded cannot load another");
      if (sentence->verb == Verb::undo) game.undo(times_in(*sentence));
      if (is_move(sentence->verb)) game.move(*sentence);
    }
  } catch (const LimitReached&) {
    throw;
  } catch (const Error& mistake) {
    throw InputError(fmt::format("{}:{}: error: {}", path, number, mistake.what()));
  }
  return game;
}

Game first_steps(const std::string& path, const Trace& trace, std::optional<std::uint64_t> steps,
                 const Game::Options& options, const Game* known) {
  if (steps > trace.steps.size())
    throw InputError(fmt::format("{} has only {} steps", path, trace.steps.size()));
  const bool is_same_lock = known != nullptr && known->now().parts().program().source().text ==
                                                    trace.program().source().text;
  return {{trace, steps.value_or(trace.steps.size()), options.allowance},
          is_same_lock ? known->lock() : trace.program().name(),
          options};
}

}  // namespace

void save_game(const Game& game, const std::string& path) {
  if (ends_in_one_of(path, ".alg"))
    throw Error("that is the name of a lock; a script may end in .play");
  if (ends_in_one_of(path, ".pdf .png .jpg .jpeg .gif .eps .ps .bits .pml .xlsx .docx .gz .zip"))
    throw Error(fmt::format(
        "`save` writes no {} file; it writes .jsonl, .html, .svg, .tex, .dot, .csv and .play",
        extension_of(path)));
  translating_errors([&] {
    if (ends_in_one_of(path, ".jsonl .ndjson .json")) {
      certify(game.witness(), path);
    } else if (ends_in_one_of(path, ".html .htm")) {
      save_page(game, path);
    } else if (const std::optional<Format> format = figure_format(path)) {
      const Trace trace = trace_of(game.witness());
      write_whole_file(
          path, [&](std::ostream& out) { write_as(*format, out, trace, select_steps(trace, {})); });
    } else if (const std::optional<std::string> script = script_text(game, path)) {
      write_whole_file(path, [&](std::ostream& out) { out << *script; });
    } else {
      throw Error("a script cannot pick the initial values that this witness has; save a .jsonl");
    }
  });
}

Game load_game(const std::string& path, std::optional<std::uint64_t> steps,
               const Game::Options& options, const Game* present) {
  std::string script;
  if (is_script(path)) {
    read_lines(path, [&](std::string_view line) { (script += line) += '\n'; });
  } else if (ends_in_one_of(path, ".html .htm")) {
    script = script_in_page(path);
  } else {
    try {
      return first_steps(path, read_trace(path, std::nullopt, options.allowance.budget), steps,
                         options, present);
    } catch (const InvalidWitness&) {
      if (!figure_format(path)) throw;
      throw InputError(fmt::format(
          "{} is a figure or a table, which has no lock; load a witness, a page or a script",
          path));
    }
  }
  Game whole = played(path, script, options, present);
  if (steps) return first_steps(path, trace_of(whole.witness()), steps, options, &whole);
  return whole;
}

}  // namespace adversary::play
