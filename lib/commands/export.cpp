// `export`: write a witness as a figure or a table, or a lock as a model for SPIN.
#include <fmt/core.h>

#include <ostream>

#include "lib/base/files.h"
#include "lib/commands/entries.h"
#include "lib/commands/filter_options.h"
#include "lib/language/compiler/compile.h"
#include "lib/render/exports.h"
#include "lib/render/promela.h"
#include "lib/render/proof_figure.h"

namespace adversary::command {
namespace {

enum class ExportedPart : std::uint8_t { execution, proof };
constexpr std::array<std::string_view, 2> exported_part_names = {"execution", "proof"};

std::vector<std::string_view> export_formats() {
  std::vector<std::string_view> names(format_names.begin(), format_names.end());
  names.emplace_back("promela");
  return names;
}

// Returns nothing for Promela, which is exported from a lock and not from a witness.
std::optional<Format> format_of(const Arguments& arguments) {
  const std::size_t chosen = arguments.choice("--to", std::size_t{0});
  return chosen < format_names.size() ? std::optional(static_cast<Format>(chosen)) : std::nullopt;
}

void require_proof_options(std::optional<Format> format, const Arguments& arguments) {
  if (format != Format::svg && format != Format::tikz)
    throw InputError(fmt::format("{} has no picture of a proof; use --to svg or --to tikz",
                                 arguments.text("--to")));
  for (const char* option :
       {"--process", "--cell", "--range", "--costly", "--cost", "--no-fold", "--page-rows"}) {
    if (arguments.has(option))
      throw InputError(fmt::format(
          "{} applies to the execution; --part proof takes only --round and --page", option));
  }
}

void write(std::ostream& out, std::optional<Format> format, const Arguments& arguments,
           JsonObject& json) {
  const bool is_proof = arguments.choice("--part", ExportedPart::execution) == ExportedPart::proof;
  if (is_proof) require_proof_options(format, arguments);
  if (!format) {
    out << to_promela(
        *compile(arguments.source(arguments.text("INPUT")),
                 configuration(arguments, arguments.number("-n", 2, 1, max_processes))));
    return;
  }
  if (find_in_catalogue(arguments.text("INPUT")) || arguments.text("INPUT").ends_with(".alg"))
    throw InputError("this format takes a witness; make one with `construct` or `run` and -o FILE");
  const Trace trace = trace_in(arguments.text("INPUT"), arguments);
  if (!trace.certified.warning.empty()) {
    warn(arguments, printable(trace.headline()));
    json.add("warning", trace.certified.warning);
  }
  Layout layout{.folds = !arguments.has("--no-fold")};
  layout.page_rows = arguments.number("--page-rows", default_page_rows, 0, SIZE_MAX);
  if (arguments.has("--page")) layout.page = arguments.number("--page", 1, 1);
  if (is_proof) {
    return write_pages(*format, out, draw_proof(trace, chosen_rounds(arguments), arguments.limits),
                       layout.page, Medium::paper);
  }
  write_as(*format, out, trace, chosen_steps(trace, arguments), layout);
}

Report export_file(const Arguments& arguments) {
  const std::optional<Format> format = format_of(arguments);
  JsonObject json;
  if (arguments.has("-o")) {
    write_whole_file(arguments.text("-o"),
                     [&](std::ostream& out) { write(out, format, arguments, json); });
    return {.text = "Saved as " + arguments.text("-o") + ".\n", .json = json};
  }
  const std::string text = text_of([&](std::ostream& out) { write(out, format, arguments, json); });
  // CSV is printed unchanged, because escaping would replace its carriage returns.
  Report report{.text = text, .json = json, .is_styled = format == Format::csv};
  if (arguments.wanted.json) report.json.add("text", text);
  if (format == Format::svg) deliver(report, arguments, {"figure.svg"}, text);
  return report;
}

}  // namespace

Command export_command() {
  return {
      {"export", "Write a witness as a figure or a table, or a lock as a model for SPIN",
       "export witness.jsonl --to svg -o witness.svg",
       with_filters(
           {{"INPUT", "A witness file; for promela, a lock", Option::Kind::required,
             Option::Type::lock},
            choice_option("--to", one_of(export_formats()), export_formats(),
                          Option::Kind::required),
            choice_option("--part",
                          "For svg and tikz, what to draw: execution or proof (default: execution)",
                          exported_part_names),
            output_option("Write to this file, not to standard output"),
            {"--page-rows", "For svg and tikz, the rows per page; 0 means one page (default: 50)"},
            {"--page", "Write only this page, counted from 1"},
            {"-n", "For promela, the number of processes (default: 2)", Option::Kind::optional,
             Option::Type::processes},
            param_option("For promela, set a parameter")})},
      export_file};
}

}  // namespace adversary::command
