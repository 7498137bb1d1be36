// The parts of a report that the subcommands share.
#include <fmt/core.h>
#include <unistd.h>

#include "apps/command/command.h"
#include "apps/viewer/viewer.h"
#include "lib/render/table.h"

namespace adversary::command {
namespace {

std::string cost_table(const Certified& certified) {
  std::vector<std::vector<std::string>> rows = {
      {fmt::format("p{}'s passage", index(*certified.victim))}, {"in the witness"}, {"alone"}};
  for (std::size_t i = 0; i < cost_names.size(); ++i) {
    rows[0].emplace_back(cost_names[i]);
    rows[1].push_back(std::to_string(certified.cost.counts[i]));
    rows[2].push_back(certified.solo ? std::to_string(certified.solo->counts[i]) : "-");
  }
  return text_table(rows);
}

}  // namespace

void show_progress(std::string_view text) {
  if (isatty(STDERR_FILENO) != 0) fmt::print(stderr, "\r\033[K{}", text);
}

void report_certified(Report& report, const Certified& certified) {
  report.outcome = certified.outcome;
  report.json.add("victim", certified.victim)
      .add("cost", certified.cost)
      .add("solo", certified.solo)
      .add("total_cost", certified.total)
      .add("contention", certified.contention)
      .add("events", certified.events);
  if (!certified.finding.empty()) {
    report.json.add("message", certified.finding);
    report.text += fmt::format("\n{}\n", certified.finding);
  } else if (certified.victim) {
    report.text += fmt::format("\n{}", cost_table(certified));
  }
  if (certified.outcome == Outcome::limit) {
    report.text +=
        "\nA limit cut the work short; the witness holds only what was done before it.\n";
  }
  report.text += fmt::format("\nWitness verified: {} steps by {} process{}.\n", certified.events,
                             certified.contention, certified.contention == 1 ? "" : "es");
}

Certified report_witness(Report& report, const Witness& witness, const Arguments& arguments) {
  show_progress(fmt::format("verifying {} steps", witness.moves.size()));
  const std::string path = arguments.text("-o");
  const bool is_page = path.ends_with(".html");
  Certified certified = certify(witness, is_page ? "" : path);
  if (is_page) save_viewer(path, std::array{trace_of(witness)});
  report.json.add("algorithm", witness.program->name())
      .add("n", witness.program->n())
      .add("memory", name(witness.memory));
  report_certified(report, certified);
  report.text += arguments.has("-o")
                     ? fmt::format("Saved as {}; {}.\n", path,
                                   is_page ? "open it in a browser"
                                           : "`adversary trace` and `adversary view` show it")
                     : "Add -o FILE to keep it, or -o FILE.html to see it.\n";
  return certified;
}

}  // namespace adversary::command
