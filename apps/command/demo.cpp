#include <fmt/core.h>

#include "apps/command/command.h"
#include "apps/viewer/viewer.h"
#include "constructions/all/adversaries.h"
#include "constructions/metasteps/linearize.h"

namespace adversary::command {
namespace {

struct Exhibit {
  Adversary adversary;
  std::string lock;
  std::uint32_t n;
};

Report demo(const Arguments& arguments) {
  const std::vector<Exhibit> exhibits = {{Adversary::rmr, "lamport-fast", 16},
                                         {Adversary::adaptive, "kim-a-ls", 16},
                                         {Adversary::covering, "lamport-fast", 16},
                                         {Adversary::fences, "splitter-chain", 5}};
  std::vector<Trace> traces;
  for (const auto& [adversary, lock, n] : exhibits) {
    const ProgramPtr program =
        compile(find_source(lock), {.n = n, .keep_fences = needs_fences(adversary)});
    traces.push_back(trace_of(play(adversary, program).witness));
  }
  traces.push_back(trace_of(
      witness_of(metasteps::construct(compile(find_source("lamport-fast"), {3}), {2, 0, 1}))));
  const std::string path = arguments.text("-o");
  save_viewer(path, traces);

  Report report;
  std::vector<JsonObject> shown;
  for (const Trace& trace : traces) {
    report.text += fmt::format("{:<10} {}\n", trace.header.made_by, trace.headline());
    JsonObject& keys = shown.emplace_back();
    keys.add("construction", trace.header.made_by)
        .add("algorithm", trace.program().name())
        .add("n", trace.program().n());
    keys.add("outcome", name(trace.certified.outcome)).add("headline", trace.headline());
  }
  report.text += fmt::format(
      "\nEach witness was verified. Open {} in a browser to step through them.\n", path);
  report.json.add("constructions", shown).add("file", path);
  return report;
}

const Registration of_demo({"demo",
                            "Run all five constructions, and write one page that shows them",
                            "demo",
                            {{"-o", "The page (adversary-demo.html)", Option::Kind::optional,
                              "adversary-demo.html"}},
                            demo});

}  // namespace
}  // namespace adversary::command
