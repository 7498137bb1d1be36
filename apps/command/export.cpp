#include <ostream>

#include "apps/command/command.h"
#include "lib/execution/files.h"
#include "lib/explore/promela.h"

namespace adversary::command {
namespace {

Report export_lock(const Arguments& arguments) {
  constexpr std::array<std::string_view, 1> formats = {"promela"};
  Arguments::position_in(formats, "--to", arguments.text("--to"));
  const std::string model = explore::to_promela(*load_lock(arguments));
  if (!arguments.has("-o")) return {.text = model, .json = JsonObject().add("text", model)};
  write_whole_file(arguments.text("-o"), [&](std::ostream& out) { out << model; });
  return {.text = "Saved as " + arguments.text("-o") + ".\n"};
}

std::vector<Option> options() {
  std::vector<Option> all = lock_options({{"--to", "The format: promela", Option::Kind::required},
                                          {"-o", "Write to this file, not to standard output"}});
  all[1] = {"-n", "The number of processes (2)"};
  return all;
}

const Registration registration({"export", "Write a lock as a Promela model for SPIN",
                                 "export peterson -n 2 --to promela -o peterson.pml", options(),
                                 export_lock});

}  // namespace
}  // namespace adversary::command
