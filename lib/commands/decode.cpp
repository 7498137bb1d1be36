// `decode`: recover the execution and its order from the bits.
#include "constructions/metasteps/recover.h"
#include "constructions/metasteps/report.h"
#include "lib/base/errors.h"
#include "lib/commands/entries.h"

namespace adversary::command {
namespace {

constexpr std::size_t max_encoding_bytes = std::size_t{1} << 28;

Report decode(const Arguments& arguments) {
  const ProgramPtr program = load_lock(arguments);
  metasteps::scope.require(*program);
  const std::string path = arguments.text("FILE");
  std::optional<metasteps::BitCode> code;
  if (arguments.has("--code")) code = arguments.choice("--code", metasteps::BitCode::paper);
  const std::string lock = arguments.text("ALG");
  metasteps::Recovery recovery;
  try {
    recovery = metasteps::recover(program, earlier_editions(lock, arguments.source(lock)),
                                  arguments.inputs.read(path, max_encoding_bytes),
                                  arguments.budget(), code);
  } catch (const metasteps::InvalidEncoding& error) {
    throw InvalidWitness(path + " is no valid encoding: " + error.what());
  }
  Report report{.text = describe(recovery)};
  report.json.add("order", recovery.order).add("total", recovery.cost);
  report_witness(report, recovery.witness, arguments);
  report.json.add("earlier_edition", recovery.is_of_earlier_edition);
  if (recovery.is_of_earlier_edition)
    report.text += "The lock has been mended since; this is an execution of it as it was then.\n";
  return report;
}

}  // namespace

Command decode_command() {
  return {
      {"decode", "Fan and Lynch: recover an execution and its order of entry from its encoding",
       "decode bakery -n 3 order.bits",
       lock_options(
           {input_option(
                "FILE",
                "A file from `encode -o`, or one with the `text` or `bits` of `encode --json`"),
            choice_option(
                "--code",
                "The code of a file of plain bits: paper or compact (default: whichever decodes)",
                metasteps::code_names),
            {"--seed", "The seed that `encode` used for the lock's coin flips (default: 0)"},
            {"--max-steps", "Refuse an encoding with more steps than this (default: no limit)"},
            witness_option()})},
      decode};
}

}  // namespace adversary::command
