// `report`: check a lock, measure it, and write one page with all results.
#include <fmt/core.h>

#include "apps/command/command.h"
#include "lib/base/files.h"
#include "lib/report/findings.h"
#include "lib/report/output.h"

namespace adversary::command {
namespace {

Report report_on_lock(const Arguments& arguments) {
  const std::string lock = arguments.text("ALG");
  const report::Results results = report::analyze(
      {lock, arguments.source(lock), configuration(arguments, 2).params,
       arguments.number("--effort", report::default_effort, 1000, std::uint64_t{1} << 40),
       static_cast<std::uint32_t>(
           arguments.number("-n", report::default_greatest_n, 2, max_processes)),
       arguments.limits});
  for (const std::string& warning : results.program->warnings())
    fmt::print(stderr, "{}\n", warning);

  Report result{.text = summary_of(results), .json = json_of(results)};
  if (const report::Finding* finding = decisive_finding(results)) {
    result.outcome = finding->evidence.certified->outcome;
    result.json.add("message", finding->evidence.certified->finding);
  } else if (arguments.limits.halted()) {
    result.outcome = Outcome::limit;
  }
  const std::string path =
      arguments.has("-o") ? arguments.text("-o") : results.program->name() + "-report.html";
  if (try_to_save(result, [&] {
        write_whole_file(path, [&](std::ostream& out) { write_page(out, results); });
      })) {
    result.text += fmt::format(
        "\nSaved as {}, where each figure opens its witness and gives its command.\n", path);
    result.json.add("file", path);
  }
  return result;
}

const Registration of_report(
    {"report",
     "Check a lock, measure its costs, and write one HTML page with all results",
     "report lamport-fast",
     {lock_options().front(),
      {"-n", "The largest number of processes to try (default: 32)"},
      {"--param", "Set a parameter of the lock, as in K=3", Option::Kind::repeated},
      {"--effort", "The steps of each hunt; the other limits scale with it (default: 10^7)"},
      threads_option(),
      {"-o", "The HTML file to write (default: NAME-report.html)"}},
     report_on_lock});

}  // namespace
}  // namespace adversary::command
