// `decode`: recover the execution and its order from the bits.
#include <fmt/core.h>

#include "constructions/metasteps/encoding_file.h"
#include "constructions/metasteps/recover.h"
#include "constructions/metasteps/report.h"
#include "lib/base/errors.h"
#include "lib/commands/entries.h"

namespace adversary::command {
namespace {

constexpr std::size_t max_encoding_bytes = std::size_t{1} << 28;

// Fills in the lock and n from the file's header. A header is never taken for a path, so that a
// file from somebody else cannot make the command open other files.
void complete_from_header(Arguments& arguments, std::string_view contents) {
  if (arguments.has("ALG") && arguments.has("-n")) return;
  const std::string path = arguments.text("FILE");
  const std::optional<metasteps::EncodingSubject> subject = metasteps::subject_of_file(contents);
  if (!subject)
    throw InputError(fmt::format(
        "{} has no header that names the lock and n; give them, as in `decode ALG -n N FILE`",
        path));
  if (!arguments.has("-n")) arguments.given["-n"] = {std::to_string(subject->n)};
  if (arguments.has("ALG")) return;
  if (!find_in_catalogue(subject->algorithm))
    throw InputError(
        fmt::format("{} is of the lock `{}`, which is not in the catalogue; give its file, as in "
                    "`decode LOCK.alg FILE`",
                    path, subject->algorithm));
  arguments.given["ALG"] = {subject->algorithm};
}

metasteps::Recovery recover_file(Arguments arguments) {
  // The lock comes first on the command line, so a lone word arrives as ALG.
  if (!arguments.has("FILE")) std::swap(arguments.given["ALG"], arguments.given["FILE"]);
  if (!arguments.has("FILE")) throw InputError("FILE is required");
  const std::string path = arguments.text("FILE");
  const std::string contents = arguments.inputs.read(path, max_encoding_bytes);
  std::optional<metasteps::BitCode> code;
  if (arguments.has("--code")) code = arguments.choice("--code", metasteps::BitCode::paper);
  try {
    complete_from_header(arguments, contents);
    const ProgramPtr program = load_lock(arguments);
    const std::string lock = arguments.text("ALG");
    return metasteps::recover(program, earlier_editions(lock, arguments.source(lock)), contents,
                              arguments.budget(), code);
  } catch (const metasteps::InvalidEncoding& error) {
    throw InvalidWitness(path + " is no valid encoding: " + error.what());
  }
}

Report decode(const Arguments& arguments) {
  metasteps::Recovery recovery = recover_file(arguments);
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
  Command command{
      {"decode", "Fan and Lynch: recover an execution and its order of entry from its encoding",
       "decode order.bits",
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
  for (Option& option : command.options) {
    if (option.kind != Option::Kind::required) continue;
    option.kind = Option::Kind::optional;
    if (option.name != "FILE") option.help += " (default: from the header of FILE)";
  }
  return command;
}

}  // namespace adversary::command
