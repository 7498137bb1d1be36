// `decode`: recover the execution and its order from the bits.
#include "constructions/metasteps/decode.h"

#include "apps/command/command.h"
#include "constructions/metasteps/encoding_file.h"
#include "constructions/metasteps/report.h"
#include "lib/base/budget.h"
#include "lib/base/files.h"
#include "lib/witness/file.h"

namespace adversary::command {
namespace {

constexpr std::size_t max_encoding_bytes = std::size_t{1} << 28;

Report decode(const Arguments& arguments) {
  const ProgramPtr program = load_lock(arguments);
  metasteps::terms.require_of(*program);
  const std::string path = arguments.text("FILE");

  Report report;
  try {
    const metasteps::Table table =
        metasteps::from_file(*program, read_whole_file(path, max_encoding_bytes));
    std::uint64_t steps = 0;
    for (const metasteps::Column& column : table) steps += column.size();
    if (steps > arguments.budget().most_steps()) throw CutShort("--max-steps was reached");
    metasteps::Decoded decoded = metasteps::decode(program, table);
    confirm_encoding(program, decoded.order, table, arguments.limits);
    report.text = describe(decoded);
    report.json.add("order", decoded.order).add("total", decoded.cost);
    report_witness(report, decoded.witness, arguments);
  } catch (const metasteps::InvalidEncoding& error) {
    throw InvalidWitness(path + " is no valid encoding: " + error.what());
  }
  return report;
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
