// `encode`: write an order's metasteps as bits.
#include "constructions/metasteps/encode.h"

#include <fmt/core.h>

#include "constructions/metasteps/encoding_file.h"
#include "constructions/metasteps/linearize.h"
#include "constructions/metasteps/report.h"
#include "lib/commands/entries.h"
#include "lib/commands/request_options.h"

namespace adversary::command {
namespace {

Report encode(const Arguments& arguments) {
  const auto code = arguments.choice("--code", metasteps::BitCode::paper);
  const ProgramPtr lock = load_lock(arguments);
  const Request request = request_for_order(arguments, *lock);
  const metasteps::Construction construction =
      metasteps::construct(lock, request.order, request.budget);
  const Program& program = *construction.program;
  Report report{.outcome = construction.outcome, .text = describe(construction)};
  report.json.add("algorithm", program.name()).add("n", program.n());
  add_keys(report.json, construction);

  if (construction.outcome != Outcome::ok) {
    if (construction.outcome != Outcome::limit) {
      Witness witness = witness_of(construction, {.annotate = arguments.wanted.files});
      const Certified certified = deliver_witness(report, arguments, {witness_file}, witness);
      if (!witness.limit.empty())
        report.text += fmt::format("\n{}\n{}", witness.limit, no_finding_after_all);
      report_certified(report, certified);
      if (!arguments.wanted.files)
        report.text += "`adversary construct metasteps` with -o FILE keeps it.\n";
    }
    if (!construction.limit.empty()) report.text += construction.limit + '\n';
    report.text += "There is no encoding.\n";
    return report;
  }

  const metasteps::Encoding encoding = metasteps::encode(construction, code);
  report.text += describe(construction, encoding);
  add_keys(report.json, construction, encoding);
  if (deliver(report, arguments, {"encoding.bits", arguments.text("-o")},
              metasteps::to_file(program, encoding.bits, code)))
    report.text += "Saved as " + arguments.text("-o") + "; `adversary decode` reads it.\n";
  return report;
}

}  // namespace

Command encode_command() {
  return {
      {"encode", "Fan and Lynch: encode the execution for an order of entry as bits",
       "encode bakery -n 3 --order 2,0,1 -o order.bits",
       lock_options(construction_options(
           ConstructionKind::order,
           {choice_option("--code", "The code to use: paper (default) or compact, which is shorter",
                          metasteps::code_names),
            output_option("Write the bits to this file")}))},
      encode};
}

}  // namespace adversary::command
