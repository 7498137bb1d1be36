#include "lib/commands/reply.h"

#include <algorithm>

#include "constructions/toolkit/bridge.h"
#include "lib/commands/table.h"

namespace adversary::command {
namespace {

Reply reply_of(Report report, const Wanted& wanted) {
  if (report.is_silent) return {.outcome = std::string(name(Outcome::ok))};
  const bool only_refutes = report.refutes && !is_finding(report.outcome);
  Reply reply{.status = only_refutes                                            ? finding
                        : report.outcome == Outcome::ok || report.only_displays ? fine
                        : report.outcome == Outcome::limit                      ? cut_short
                                                                                : finding,
              .outcome = std::string(only_refutes ? "refuted" : name(report.outcome)),
              .files = std::move(report.files),
              .error = printable(report.failure)};
  if (!report.failure.empty()) {
    reply.status = bad_input;
    report.json.add("failure", report.failure);
    if (report.outcome == Outcome::ok) report.json.add("message", report.failure);
  }
  if (report.omits_output) return reply;
  if (wanted.json) reply.json = report.json.add("outcome", reply.outcome).text();
  if (wanted.text) reply.text = report.is_styled ? std::move(report.text) : printable(report.text);
  return reply;
}

// Names the options as a program does: "--max-states takes" becomes "`max_states` takes". Quoted
// text is the user's, and later lines may be commands for a shell, so both are left alone.
std::string with_keywords(std::string_view message, std::string_view command) {
  const auto found = std::ranges::find(table(), command, &Command::name);
  if (found == table().end()) return std::string(message);
  const auto is_in_flag = [](char c) { return is_in_name(c) || c == '-'; };
  std::string text;
  while (!message.empty() && message.front() != '\n') {
    const std::size_t size =
        message.front() == '`'
            ? std::min(message.find('`', 1), message.size() - 1) + 1
            : std::max<std::size_t>(
                  1, std::ranges::find_if_not(message, is_in_flag) - message.begin());
    const auto option = std::ranges::find(found->options, message.substr(0, size), &Option::name);
    const bool is_option = option != found->options.end() && (text.empty() || text.back() == ' ');
    text += is_option ? '`' + option->keyword() + '`' : std::string(message.substr(0, size));
    message.remove_prefix(size);
  }
  return text += message;
}

Reply reply_or_refusal(std::string_view name, std::span<const Argument> given, const Limits& limits,
                       const Wanted& wanted, const Host& host) {
  const auto refused = [&](Status status, const Failure& error) {
    if (error.position() != nullptr)
      return refusal(status, error.what(), location_of(*error.position()));
    return refusal(status, host.is_command_line ? error.what() : with_keywords(error.what(), name));
  };
  try {
    return reply_of(execute(name, given, limits, wanted, host), wanted);
  } catch (const LimitReached& error) {
    return refusal(cut_short, error.what());
  } catch (const Error& error) {
    return refusal(bad_input, error.what());
  } catch (const InputError& error) {
    return refused(bad_input, error);
  } catch (const InvalidWitness& error) {
    return refused(finding, error);
  } catch (const CutShort& error) {
    return refused(cut_short, error);
  } catch (const std::bad_alloc&) {
    return refusal(cut_short, "out of memory");
  } catch (const std::exception& error) {
    return refusal(our_bug, std::string("internal error, please report it: ") + error.what());
  }
}

}  // namespace

Reply answer(std::string_view name, std::span<const Argument> given, const Limits& limits,
             const Wanted& wanted, Host host) {
  std::vector<std::string> warnings;
  if (!host.warn) host.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  Reply reply = reply_or_refusal(name, given, limits, wanted, host);
  reply.warnings = std::move(warnings);
  return reply;
}

Reply refusal(Status status, const std::string& message, const std::optional<Location>& location,
              Halt halt) {
  const std::string outcome(name(status == cut_short ? Outcome::limit : Outcome::invalid));
  JsonObject json = JsonObject().add("outcome", outcome).add("message", message);
  if (location)
    json.add("location", JsonObject()
                             .add("file", location->file)
                             .add("line", location->line)
                             .add("column", location->column));
  if (halt != Halt::none) json.add("halted", reason(halt));
  return {.status = status,
          .outcome = outcome,
          .has_result = false,
          .json = json.text(),
          .error = printable(message),
          .location = location};
}

}  // namespace adversary::command
