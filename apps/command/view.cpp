// `view`: write a witness as one HTML page that works offline.
#include "apps/command/filter_options.h"
#include "lib/viewer/viewer.h"

namespace adversary::command {
namespace {

Report view(const Arguments& arguments) {
  const std::array traces = {trace_in(arguments.text("W"), arguments)};
  const std::string path = arguments.text("-o");
  save_viewer(path, traces);
  JsonObject json = JsonObject().add("headline", traces[0].headline()).add("file", path);
  if (!traces[0].certified.warning.empty()) json.add("warning", traces[0].certified.warning);
  return {.outcome = traces[0].certified.outcome,
          .text = traces[0].headline() + "\nSaved as " + path + "; open it in a browser.\n",
          .json = json,
          .only_displays = true};
}

const Registration of_view({"view",
                            "Write a witness as one HTML page that works offline",
                            "view witness.jsonl -o witness.html",
                            {{"W", "A witness file", Option::Kind::required},
                             {"-o", "The HTML file to write", Option::Kind::required},
                             {"--cost", "The cost measure to show (default: that of the witness)"}},
                            view});

}  // namespace
}  // namespace adversary::command
