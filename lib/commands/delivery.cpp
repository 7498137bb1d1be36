// Hands the files that a command makes to its caller, and writes them where an option says.
#include <sstream>

#include "lib/base/files.h"
#include "lib/commands/command.h"

namespace adversary::command {
namespace {

bool try_to_save(Report& report, const std::function<void()>& write) {
  try {
    write();
    return true;
  } catch (const OutputError& error) {
    report.failure = error.what();
    return false;
  }
}

bool save(Report& report, const std::string& path, const Writer& write) {
  return !path.empty() && try_to_save(report, [&] { write_whole_file(path, write); });
}

bool hand_over(Report& report, const Destination& to, std::string contents) {
  const std::string& kept = report.files[to.name] = std::move(contents);
  return save(report, to.path, [&](std::ostream& out) { out << kept; });
}

}  // namespace

std::string text_of(const Writer& write) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.exceptions(std::ios::badbit);  // Otherwise a lack of memory would only truncate the text.
  write(out);
  return std::move(out).str();
}

// A file that only goes to the disk is never held in memory, as it may have gigabytes.
bool deliver(Report& report, const Arguments& arguments, const Destination& to,
             const Writer& write) {
  return arguments.wanted.files ? hand_over(report, to, text_of(write))
                                : save(report, to.path, write);
}

bool deliver(Report& report, const Arguments& arguments, const Destination& to,
             std::string_view contents) {
  return deliver(report, arguments, to, [&](std::ostream& out) { out << contents; });
}

Certified deliver_witness(Report& report, const Arguments& arguments, const Destination& to,
                          Witness& witness, const Budget& budget) {
  Certified certified;
  if (arguments.wanted.files) {
    std::string text;
    certified = certify_as_text(witness, text, budget);
    hand_over(report, to, std::move(text));
  } else if (!try_to_save(report, [&] { certified = certify_in_time(witness, to.path, budget); })) {
    certified = certify_in_time(witness, "", budget);
  }
  return certified;
}

}  // namespace adversary::command
