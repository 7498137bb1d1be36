// `view`: write a witness as one HTML page that works offline.
#include "lib/commands/entries.h"
#include "lib/commands/filter_options.h"
#include "lib/viewer/viewer.h"

namespace adversary::command {
namespace {

Report view(const Arguments& arguments) {
  const std::array traces = {trace_in(arguments.text("W"), arguments)};
  const std::string path = arguments.text("-o");
  Report report{.outcome = traces[0].certified.outcome,
                .text = traces[0].headline() + '\n',
                .only_displays = true};
  report.json.add("headline", traces[0].headline());
  if (deliver(report, arguments, {page_file, path},
              [&](std::ostream& out) { write_viewer(out, traces); })) {
    report.text += "Saved as " + path + "; open it in a browser.\n";
    report.json.add("file", path);
  }
  if (!traces[0].certified.warning.empty()) report.json.add("warning", traces[0].certified.warning);
  return report;
}

}  // namespace

Command view_command() {
  return {{"view",
           "Write a witness as one HTML page that works offline",
           "view witness.jsonl -o witness.html",
           {input_option("W", "A witness file"),
            output_option("The HTML file to write", Option::Kind::required),
            cost_option("The cost measure to show (default: that of the witness)")}},
          view};
}

}  // namespace adversary::command
