// `show`: print the source of a lock.
#include "apps/command/command.h"
#include "lib/base/text_encoding.h"
#include "lib/language/syntax/parse.h"

namespace adversary::command {
namespace {

Report show(const Arguments& arguments) {
  const Source source = arguments.source(arguments.text("ALG"));
  Report report{.text = as_plain_text(source.text)};
  report.json.add("name", syntax::parse(source).name).add("source", report.text);
  return report;
}

const Registration of_show(
    {"show", "Print the source of a lock", "show lamport-fast", {lock_options().front()}, show});

}  // namespace
}  // namespace adversary::command
