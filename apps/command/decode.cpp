// `decode`: recover the execution and its order from the bits.
#include "constructions/metasteps/decode.h"

#include "apps/command/command.h"
#include "constructions/metasteps/encoding_file.h"
#include "constructions/metasteps/report.h"
#include "lib/base/budget.h"
#include "lib/base/errors.h"
#include "lib/base/files.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/compiler/fingerprint.h"
#include "lib/witness/file.h"

namespace adversary::command {
namespace {

constexpr std::size_t max_encoding_bytes = std::size_t{1} << 28;

Report decode_with(const ProgramPtr& program, std::string_view contents,
                   const Arguments& arguments) {
  const metasteps::Table table = metasteps::from_file(*program, contents);
  std::uint64_t steps = 0;
  for (const metasteps::Column& column : table) steps += column.size();
  if (steps > arguments.budget().most_steps()) throw CutShort("--max-steps was reached");
  metasteps::Decoded decoded = metasteps::decode(program, table);
  confirm_encoding(program, decoded.order, table, arguments.limits);
  Report report{.text = describe(decoded)};
  report.json.add("order", decoded.order).add("total", decoded.cost);
  report_witness(report, decoded.witness, arguments);
  return report;
}

Report decode(const Arguments& arguments) {
  std::vector<ProgramPtr> editions = {load_lock(arguments)};
  metasteps::terms.require_of(*editions.front());
  for (const Source& source : earlier_editions(arguments.text("ALG"))) {
    try {
      editions.push_back(compile(source, editions.front()->configuration()));
    } catch (const InputError&) {  // It uses a param that the catalogue did not have then.
    }
  }
  const std::string path = arguments.text("FILE");
  const std::string contents = read_whole_file(path, max_encoding_bytes);
  std::string reason;
  for (const ProgramPtr& program : metasteps::possible_makers(editions, contents)) {
    try {
      Report report = decode_with(program, contents, arguments);
      const bool is_earlier = fingerprint(*program) != fingerprint(*editions.front());
      report.json.add("earlier_edition", is_earlier);
      if (is_earlier)
        report.text +=
            "The lock has been mended since; this is an execution of it as it was then.\n";
      return report;
    } catch (const metasteps::InvalidEncoding& error) {
      if (reason.empty()) reason = error.what();
    }
  }
  throw InvalidWitness(path + " is no valid encoding: " + reason);
}

const Registration of_decode(
    {"decode", "Fan and Lynch: recover the execution and its order from the bits",
     "decode bakery -n 3 order.bits",
     lock_options({{"FILE", "From `encode -o`; or its `text` or `bits`", Option::Kind::required},
                   {"--seed", "The one that fixed the lock's coins, if it has any (0)"},
                   {"--max-steps", "Refuse a table of more steps (no limit)"},
                   witness_option()}),
     decode});

}  // namespace
}  // namespace adversary::command
