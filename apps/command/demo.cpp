// `demo`: run all six constructions and a hunt, and write one page that shows them.
#include <fmt/core.h>

#include "apps/command/command.h"
#include "constructions/list.h"
#include "lib/hunt/hunt.h"
#include "lib/language/compiler/compile.h"
#include "lib/viewer/viewer.h"

namespace adversary::command {
namespace {

Report demo(const Arguments& arguments) {
  std::vector<Trace> traces;
  for (const Adversary& adversary : constructions()) {
    const auto& [lock, n, order] = adversary.demo;
    const ProgramPtr program =
        compile(find_source(lock), {.n = n, .keep_fences = adversary.scope.needs_fences});
    traces.push_back(trace_of(adversary.play(program, {.order = order}).witness));
  }

  constexpr std::uint64_t effort = 300'000;
  const hunt::Options options{.program = compile(find_source("test-and-set"), {.n = 5}),
                              .effort = effort,
                              .may_be_exact = false};
  traces.push_back(trace_of(hunt::hunt(options).witness));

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
  const JsonObject hunted = shown.back();
  shown.pop_back();
  report.json.add("hunt", hunted).add("constructions", shown).add("file", path);
  return report;
}

const Registration of_demo(
    {"demo",
     "Run all six constructions and a hunt, and write one page that shows them",
     "demo",
     {{"-o", "The HTML file to write (default: adversary-demo.html)", Option::Kind::optional,
       "adversary-demo.html"}},
     demo});

}  // namespace
}  // namespace adversary::command
