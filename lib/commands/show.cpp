// `show`: print the source of a lock.
#include "lib/base/text_encoding.h"
#include "lib/commands/entries.h"
#include "lib/language/syntax/parse.h"

namespace adversary::command {
namespace {

Report show(const Arguments& arguments) {
  const Source source = arguments.source(arguments.text("ALG"));
  Report report{.text = as_plain_text(source.text)};
  report.json.add("name", syntax::parse(source).name).add("source", report.text);
  return report;
}

}  // namespace

Command show_command() {
  return {{"show", "Print the source of a lock", "show lamport-fast", {lock_option()}}, show};
}

}  // namespace adversary::command
