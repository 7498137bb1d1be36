#include "algorithms/catalogue.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/value_table.h"
#include "lib/play/answers.h"
#include "lib/verify/certify.h"

// Each line of a script is obeyed or refused, and what was played verifies. The first byte picks
// the lock and the memory.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace adversary;
  static const ValueScope values;
  static const std::vector<ProgramPtr> programs = [] {
    std::vector<ProgramPtr> all;
    for (const char* lock : {"lamport-fast", "peterson-unfenced", "mcs", "giakkoupis-woelfel"}) {
      for (const bool keeps_fences : {false, true})
        all.push_back(compile(find_source(lock), {.n = 3, .keep_fences = keeps_fences}));
    }
    return all;
  }();
  if (size == 0) return 0;
  const auto memory = static_cast<MemoryModel>(data[0] / 4 % memory_names.size());
  play::Session session(
      {programs[data[0] % 4 * 2 + (has_buffers(memory) ? 1 : 0)], memory, Budget().with_steps(600)},
      "lock", {});
  const std::string script(data + 1, data + size);
  for (const std::string_view line : lines_of(script)) {
    try {
      const std::optional<play::PlayCommand> command = play::PlayCommand::parse(line);
      if (command && command->verb < play::Verb::save) execute(session, *command);
    } catch (const LimitReached&) {
      break;
    } catch (const Error&) {
      continue;
    }
  }
  certify(session.witness());
  return 0;
}
