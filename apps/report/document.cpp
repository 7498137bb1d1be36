#include "apps/report/document.h"

#include <fmt/core.h>

#include "lib/base/text.h"
#include "lib/render/terminal.h"

namespace adversary::report {
namespace {

using Tone = TableCell::Tone;
using Row = std::vector<TableCell>;

std::string extent_of(const PropertyVerdict& property) {
  const std::string few = fmt::format("{} with {} passage{}", property.holds_bounded_up_to,
                                      property.passages, property.passages == 1 ? "" : "s");
  if (property.holds_up_to == 0) return "N <= " + few;
  return fmt::format("N <= {}{}", property.holds_up_to,
                     property.holds_bounded_up_to == 0 ? "" : "; " + few);
}

TableCell cell_of(const PropertyVerdict& property) {
  if (property.fails_at != 0)
    return {fmt::format("FAILS at N = {}", property.fails_at), Tone::bad, &property.fault};
  if (property.holds_up_to + property.holds_bounded_up_to == 0)
    return {"unknown", Tone::faint, nullptr, property.searched.message};
  return {extent_of(property), Tone::good, &property.searched,
          property.is_assumed ? "it holds under the lock's assumption"
          : property.has_overlaps
              ? "writes overlapped, and in this model the later one wins; see safe-overlap"
              : ""};
}

std::string unreached_in_words(const Results& results) {
  const std::optional<std::vector<std::uint32_t>>& lines = results.correctness.front().unreached;
  if (!lines)
    return "No search on atomic memory was whole, so it is not known which lines are reached.";
  if (lines->empty()) return "On atomic memory every step of the lock was reached.";
  std::vector<std::string> places;
  constexpr std::size_t most_listed = 8;
  for (const std::uint32_t line : std::span(*lines).first(std::min(lines->size(), most_listed)))
    places.push_back(results.program->place(line));
  if (lines->size() > most_listed)
    places.push_back(fmt::format("and {} more, which --json lists", lines->size() - most_listed));
  return fmt::format(
      "No whole search on atomic memory reached a step on line{} {}, so that is untested.",
      places.size() == 1 ? "" : "s", joined(places));
}

Chapter correctness_of(const Results& results) {
  const Program& program = *results.program;
  Chapter chapter{"Is it correct?",
                  "Every schedule was searched up to the N that is given, with any number of "
                  "passages unless it says otherwise. "
                  "Beyond that the effort did not reach. With one passage nobody can be overtaken "
                  "twice, so that says little of starvation.",
                  {{{"memory"},
                    {"exclusion"},
                    {"progress"},
                    {"no starvation"},
                    {"order"},
                    {program.is_watched() ? "invariants, no error" : "no error"}}}};
  for (const MemoryVerdicts& on : results.correctness) {
    Row& row = chapter.rows.emplace_back(Row{{std::string(name(on.memory))}});
    for (const PropertyVerdict& property : on.verdicts) row.push_back(cell_of(property));
  }
  if (!program.has_doorway()) {
    for (Row& row : chapter.rows) row.erase(row.begin() + 4);
    chapter.remarks.emplace_back("The lock has no `doorway`, so it has no order to check.");
  }
  if (program.first_use(Op::flip))
    chapter.remarks.emplace_back(
        "The adversary chooses the coins, so what holds only with probability 1 fails here.");
  chapter.remarks.push_back(unreached_in_words(results));
  return chapter;
}

// That a paper gives the line.
std::string without_number(const std::string& statement) {
  const std::size_t end = statement.find_first_not_of("0123456789");
  return end != 0 && end != std::string::npos && statement.substr(end).starts_with(": ")
             ? statement.substr(end + 2)
             : statement;
}

Chapter fences_of(const Results& results) {
  Chapter chapter{fmt::format("Which fences does it need at N = {}?", results.sizes[0]),
                  "A smallest set for exclusion and progress, whatever fences the file has. Each "
                  "line opens what goes wrong without that fence.",
                  {{{"memory"}, {"the file's own"}, {"a smallest set"}}}};
  const std::vector<std::string_view> source = lines_of(results.program->source().text);
  for (const Fences& fences : results.fences) {
    Row row{{std::string(name(fences.memory))},
            {"", Tone::plain, &fences.evidence, fences.evidence.message},
            {""}};
    if (fences.evidence.shows_fault()) {
      row[1] = {fences.evidence.memory == MemoryModel::atomic ? "wrong on atomic memory too"
                                                              : "no fences in this file help",
                Tone::bad, &fences.evidence};
    } else if (!fences.missing) {
      row[1] = {"unknown", Tone::faint, &fences.evidence, fences.evidence.message};
    } else {
      row[1].text =
          (*fences.missing == 0 ? "are enough" : fmt::format("lack {}", *fences.missing)) +
          (fences.is_bounded ? ", for 1 passage" : "");
      row[1].tone = *fences.missing == 0 ? Tone::good : Tone::bad;
      row[2].text = "none";
      for (const auto& [line, without] : fences.smallest) {
        row[2] = {
            fmt::format("after line {}, {}", line, without_number(statement_in(source[line - 1]))),
            Tone::plain, &without};
        chapter.rows.push_back(std::exchange(row, Row(3)));
      }
      if (!fences.smallest.empty()) continue;
    }
    chapter.rows.push_back(std::move(row));
  }
  if (results.program->files().size() > 1)
    chapter.remarks.emplace_back("What it imports keeps the fences that it has.");
  return chapter;
}

TableCell cell_of(const CostEntry& entry) {
  const Evidence& evidence = entry.evidence;
  if (evidence.shows_fault())
    return {
        "FAILS", Tone::bad, &evidence,
        fmt::format("{} on {} memory", name(evidence.certified->outcome), name(evidence.memory))};
  if (entry.is_unbounded) return {"unbounded", Tone::plain, &evidence};
  if (!entry.value) return {"-", Tone::faint, &evidence, evidence.message};
  return {std::to_string(*entry.value), Tone::plain, &evidence,
          entry.is_capped ? evidence.message : ""};
}

Row heading_with_sizes(const Results& results, Row first) {
  for (const std::uint32_t n : results.sizes) first.push_back({fmt::format("N = {}", n)});
  return first;
}

Row row_of(Row first, const std::vector<CostEntry>& entries) {
  for (const CostEntry& entry : entries) first.push_back(cell_of(entry));
  return first;
}

Row row_of(Row first, const std::vector<CostEntry>& entries,
           std::optional<std::uint64_t> CostEntry::*figure) {
  for (const CostEntry& entry : entries)
    first.push_back({entry.*figure ? std::to_string(*(entry.*figure)) : "-", Tone::faint});
  return first;
}

std::string claims_about(const LockClaims& claims, const std::function<bool(Quantity)>& is_meant) {
  std::vector<std::string> all;
  for (const CostClaim& claim : claims.costs) {
    if (is_meant(claim.quantity)) all.push_back(claim.subject() + ": " + claim.law_text);
  }
  return joined(all, "; ");
}

bool is_space(Quantity quantity) {
  return quantity.kind == Quantity::Kind::space || quantity.kind == Quantity::Kind::touched;
}

Chapter costs_of(const Results& results) {
  Chapter chapter{"What can one passage cost?",
                  "On atomic memory, with one passage of each process. A hunted cost is a lower "
                  "bound; an exact one is the greatest over all schedules. "
                  "Alone is the hunt's victim, with nobody else.",
                  {heading_with_sizes(results, {{"measure"}, {""}})}};
  for (const MeasureCosts& of : results.costs) {
    chapter.rows.push_back(row_of({{std::string(name(of.measure))}, {"hunted"}}, of.hunted));
    chapter.rows.push_back(row_of({{""}, {"exact"}}, of.exact));
    chapter.rows.push_back(row_of({{""}, {"alone", Tone::faint}}, of.hunted, &CostEntry::alone));
  }
  const std::string claimed = claims_about(results.claims, std::not_fn(is_space));
  chapter.remarks.push_back(claimed.empty() ? "The lock claims no cost."
                                            : fmt::format("It claims {}. `{}` tests that.", claimed,
                                                          results.growth_command));
  return chapter;
}

std::string unit_of(const Adversary& adversary) {
  const Terms& terms = adversary.terms;
  if (terms.counts_cells) return "cells covered";
  if (adversary.steering == Steering::order) return "state changes of all";
  if (terms.needs_fences) return "fences and comparisons";
  return terms.measure == Cost::critical ? "critical events, try, enter" : "distinct cells";
}

Chapter proofs_of(const Results& results) {
  Chapter chapter{"What do the proofs force?",
                  "Each in its theorem's own count. The guarantee is what the theorem promises of "
                  "every lock in its class; that of metasteps is "
                  "for some order of entry, and this is the identity. The covering proof breaks on "
                  "safe registers any lock that is too fast for them.",
                  {heading_with_sizes(results, {{"proof"}, {""}})}};
  std::map<std::string, std::vector<std::string_view>> refused;
  for (const ProofCosts& of : results.proofs) {
    if (!of.refusal.empty()) {
      refused[of.refusal].push_back(of.adversary->name);
      continue;
    }
    chapter.rows.push_back(
        row_of({{std::string(of.adversary->name)}, {unit_of(*of.adversary)}}, of.forced));
    if (std::ranges::any_of(of.forced,
                            [](const CostEntry& entry) { return entry.alone.has_value(); }))
      chapter.rows.push_back(row_of({{""}, {"alone", Tone::faint}}, of.forced, &CostEntry::alone));
    chapter.rows.push_back(
        row_of({{""}, {"guaranteed", Tone::faint}}, of.forced, &CostEntry::guarantee));
  }
  for (const auto& [why, names] : refused)
    chapter.remarks.push_back(fmt::format("{} cannot be used: {}.", joined(names), why));
  return chapter;
}

Chapter space_of(const Results& results) {
  Chapter chapter{"How much space does it take?",
                  "",
                  {heading_with_sizes(results, {{""}}), {{"cells declared"}}}};
  for (const auto& cells : results.cells)
    chapter.rows[1].push_back({cells ? std::to_string(*cells) : "unbounded"});
  if (const std::string claimed = claims_about(results.claims, is_space); !claimed.empty())
    chapter.remarks.push_back(fmt::format("It claims {}.", claimed));
  return chapter;
}

TableCell verdict_of(const Results& results) {
  if (const Evidence* fault = results.decisive_finding()) {
    return {fmt::format("It is wrong on {} memory. {}", name(fault->memory),
                        lines_of(fault->certified->finding).front()),
            Tone::bad, fault};
  }
  const auto& [exclusion, progress, starvation, order, errors] =
      results.correctness.front().verdicts;
  if (exclusion.holds_up_to + exclusion.holds_bounded_up_to == 0)
    return {"No fault was found on atomic memory, but no search was whole.", Tone::faint};
  const PropertyVerdict& least = progress.fails_at == 0 ? progress : exclusion;
  return {fmt::format("On atomic memory it keeps exclusion{} for {}{}.{}",
                      progress.fails_at == 0 ? " and makes progress" : "", extent_of(least),
                      exclusion.is_assumed ? ", under its assumption" : "",
                      starvation.fails_at == 0 ? "" : " A process can starve."),
          Tone::good};
}

}  // namespace

std::vector<std::string> Chapter::footnotes() const {
  std::vector<std::string> all;
  for (const Row& row : rows) {
    for (const TableCell& cell : row) {
      if (!cell.why.empty() && std::ranges::count(all, cell.why) == 0) all.push_back(cell.why);
    }
  }
  return all;
}

Document document_of(const Results& results) {
  const std::string& source = results.claims.source;
  return {results.program->name() + (source.empty() ? "" : " (" + source + ")"),
          verdict_of(results),
          correctness_of(results),
          fences_of(results),
          costs_of(results),
          proofs_of(results),
          space_of(results)};
}

}  // namespace adversary::report
