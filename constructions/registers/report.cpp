#include "constructions/registers/report.h"

#include <fmt/core.h>

#include "constructions/erasing/report.h"
#include "constructions/erasing/stop.h"
#include "constructions/registers/construct.h"
#include "constructions/toolkit/parts.h"
#include "lib/math/exact.h"
#include "lib/verify/hidden.h"

namespace adversary::registers {
namespace {

constexpr TheoremScope scope{
    .lock_class = LockClass::read_write, .measure = Cost::distinct, .counts_cells = true};

// A single process needs no register, and the proof needs repeated passages.
std::uint64_t guarantee_for(const Program& program) {
  return program.n() < 2 || program.is_one_time() ? 0 : program.n();
}

constexpr std::array<ProofCase, 3> proof_cases = {
    {{"cover",
      "The new process runs alone, and is stopped just before it writes a cell that nobody "
      "covers."},
     {"block-write",
      "On its way it wrote covered cells. Their coverers write them, which hides it, and then "
      "cover cells again."},
     {"insertion",
      "The others come back to other cells than before, so its run is moved to an earlier point "
      "where they covered the same."}}};

std::string conclusion(const Certified& found) {
  return fmt::format(
      "\nAt the end {} covered: a process is poised to write each. The lock declares {}.\n",
      found.covered == 1 ? "1 cell is" : fmt::format("{} cells are", found.covered),
      found.cells_declared ? std::to_string(*found.cells_declared) : "infinitely many");
}

// A long table keeps its first and last rows.
void describe_rounds(const std::vector<Round>& rounds, erasing::ProofDescription& description) {
  constexpr std::size_t shown = 12;
  description.table = {{"round", "newcomer", "covers", "block writes", "steps so far"}};
  for (std::size_t i = 0; i < rounds.size(); ++i) {
    const auto& [cell, block_writes, insertions, length] = rounds[i];
    description.rounds.push_back(JsonObject()
                                     .add("round", i + 1)
                                     .add("process", i)
                                     .add("var", cell)
                                     .add("block_writes", block_writes)
                                     .add("insertions", insertions)
                                     .add("events", length));
    Reasoning& reasoning = description.reasoning.emplace_back();
    reasoning.reach(proof_cases[block_writes == 0 ? 0 : 1].name);
    if (insertions > 0) reasoning.reach(proof_cases[2].name);
    if (i < shown || i + shown >= rounds.size()) {
      description.table.push_back({std::to_string(i + 1), fmt::format("p{}", i), cell,
                                   std::to_string(block_writes), std::to_string(length)});
    } else if (i == shown) {
      description.table.push_back({"-", "...", "...", "-", "-"});
    }
  }
}

ConstructionReport play_and_report(const ProgramPtr& program, const Request& request) {
  scope.require(*program);
  toolkit::Computation c({program, MemoryModel::atomic, request.budget});
  toolkit::Computation::Parts& parts = c.parts();
  erasing::RunRecord record{.tactics = request.tactics};
  std::vector<Round> rounds;
  const auto after_round = [&](const std::vector<Round>& so_far) {
    rounds.push_back(so_far.back());
    if (rounds.size() % 1024 == 0 || rounds.back().block_writes > 0)
      erasing::show_round(request.budget, request.tactics, rounds.size(), rounds.size());
    if (!request.audit) return;
    const HidingAudit found = check_hidden(program, parts.witness(scope.measure).moves);
    erasing::require(!found.violation, found.violation.value_or(""));
    add_cases(record.audited, found.cases);
  };
  try {
    construct(c, {request.tactics == Tactics::greedy, after_round});
  } catch (const toolkit::Refused&) {
    if (!program->is_one_time()) throw;
    c.take_back(rounds.empty() ? 0 : rounds.back().length);
    parts.limit =
        "To hide a write, the proof needs a second passage, which a one-time lock does not allow.";
  } catch (const Error& error) {  // For example, an initial value is outside its type.
    throw InputError(error.what());
  }

  record.witness = parts.witness(scope.measure);
  record.witness.made_by = "registers";
  record.steps = parts.budget.steps_taken();
  const Outcome outcome = record.witness.outcome;
  record.ending = outcome == Outcome::ok      ? erasing::EndReason::all_placed
                  : outcome == Outcome::limit ? erasing::EndReason::step_limit
                                              : erasing::EndReason::finding;
  erasing::ProofDescription description{.title = "Burns and Lynch's covering adversary",
                                        .guarantee = guarantee_for(*program),
                                        .cases = proof_cases};
  describe_rounds(rounds, description);
  // The toolkit has written a note for each round, as an object that the cases are added to.
  for (std::size_t i = 0; i < std::min(rounds.size(), record.witness.annotations.size()); ++i) {
    std::string& note = record.witness.annotations[i].json;
    note.insert(note.size() - 1, ",\"cases\":" + to_json(description.reasoning[i].cases));
  }
  ConstructionReport report = erasing::make_report(record, request, description);
  report.conclusion = conclusion;
  return report;
}

Bound theorem() {
  return {.guarantee =
              [](const std::string& n) {
                const BigInteger processes = parse_positive(n);
                return processes < 2 ? "0" : processes.str();
              },
          .threshold =
              [](const std::string& k) {
                return threshold_in_full(std::max(parse_positive(k), BigInteger(2)).str());
              },
          .claim =
              [](const std::string& k) {
                return fmt::format(
                    "Burns and Lynch (Kim, Theorem 2.12): a lock of reads and writes has at least "
                    "{} cell{}.\n",
                    k, k == "1" ? "" : "s");
              }};
}

}  // namespace

Adversary entry() {
  return {.name = "registers",
          .scope = scope,
          .theorem = {"Burns and Lynch (Kim, Theorem 2.12)",
                      "Every lock of reads and writes for N ≥ 2 processes, which may use it again "
                      "and again, has at least N shared cells, however large they are. The proof "
                      "brings the N processes to where each is about to write a cell of its own.",
                      "cells", guarantee_for, proof_cases},
          .play = play_and_report,
          .bound = [](const auto& /*f*/) { return theorem(); },
          .construct_help = {"Show that a lock uses N registers or is incorrect (Burns and Lynch)",
                             "burns -n 8"},
          .sweep_help = {"Count the registers covered as N grows (Burns and Lynch)",
                         "burns filter -n 2^1..2^6"},
          .demo = {.lock = "sign-in", .n = 3, .tactics = Tactics::paper}};
}

}  // namespace adversary::registers
