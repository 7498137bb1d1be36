#include "algorithms/catalogue.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/value_table.h"
#include "lib/schedule/run.h"
#include "lib/search/search.h"
#include "lib/verify/certify.h"

// A text is refused, or it compiles and a short run and a short search of it verify.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace adversary;
  const ValueScope values;
  try {
    const auto memory = static_cast<MemoryModel>(size % memory_names.size());
    const ProgramPtr program =
        compile(source_from_text("fuzz.alg", {data, data + size}),
                {.n = 3, .keep_fences = has_buffers(memory), .coin_seed = 0});
    certify(
        run(program,
            {.schedule = Schedule::random, .memory = memory, .budget = Budget().with_steps(60)}));
    const search::Verdict verdict =
        search::check(program, {.memory = memory, .max_states = 60, .max_values = 8}, {});
    if (verdict.witness) certify(*verdict.witness);
  } catch (const CutShort&) {
    return 0;
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
