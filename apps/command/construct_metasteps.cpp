#include "apps/command/order_options.h"
#include "constructions/metasteps/linearize.h"
#include "constructions/metasteps/report.h"

namespace adversary::command {
namespace {

Report construct_metasteps(const Arguments& arguments) {
  metasteps::WitnessOptions options{.annotate = arguments.has("-o")};
  if (arguments.has("--shuffle")) options.seed = arguments.number("--shuffle", 0);

  const metasteps::Construction construction = construct_for_order(arguments);
  Report report{.text = describe(construction)};
  report_witness(report, witness_of(construction, options), arguments);
  add_keys(report.json, construction);
  add_stages(report.json, construction);
  return report;
}

const Registration of_construct_metasteps(
    {"construct metasteps", "Fan and Lynch: make the processes enter in a given order, unseen",
     "construct metasteps bakery -n 3 --order 2,0,1",
     order_options({{"--shuffle", "Seed of a random linearization"}, witness_option()}),
     construct_metasteps});

}  // namespace
}  // namespace adversary::command
