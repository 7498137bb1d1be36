// One experiment, repeated over locks and numbers of processes.
#pragma once

#include <functional>
#include <variant>

#include "apps/experiments/tally.h"
#include "lib/base/budget.h"
#include "lib/math/growth.h"

namespace adversary::sweep {

// A cell of the table: nothing, a verdict, a count, a real number, text or an order.
using Datum = std::variant<std::monostate, bool, std::uint64_t, double, std::string,
                           std::vector<std::uint32_t>>;

// What one lock did at one n.
struct Point {
  Outcome outcome = Outcome::ok;
  std::string message;  // Unless the outcome is `ok`: what happened, and in which run.
  std::map<std::string, Datum> data;  // By column.
  bool capped = false;                // By the experiment's `cap`, so it stays out of fits.
  bool is_assumed = false;            // An assumption of the lock ruled out some executions.
  std::string note;                   // It says why some columns are empty although all runs ended.

  const Datum& operator[](const std::string& column) const;
  // As the columns NAME_min, NAME_mean and NAME_max.
  void put(const std::string& name, const Spread& spread);
};

// A chart of all the locks, and one of their ratios to a law. Each pair is a column and what to
// call it.
struct Figure {
  using Column = std::pair<std::string, std::string>;

  std::string quantity;
  Column measured;
  std::vector<Column> baselines;
  std::vector<Column> references;
  Column x = {"n", "processes N"};
  Growth law = Growth::log;  // In x. A cost that follows it is a level line there.
};

struct Experiment {
  std::string name;
  std::string legend;  // What the columns mean, in whole lines.
  std::vector<std::string> columns;
  std::vector<std::string> fitted;  // The columns of counts whose growth is asked for.
  std::vector<Figure> figures;
  // Throws InputError for a program that `measure` would refuse. It may be empty.
  std::function<void(const Program&)> admit;
  // How many runs it takes at this n. It too may throw InputError.
  std::function<std::uint64_t(std::uint32_t)> runs;
  // Adds the run of this number to the tally. It is called on many threads at once.
  std::function<void(const ProgramPtr&, std::uint64_t, Tally&)> measure;
  // From the tally of all runs, which all ended well.
  std::function<Point(std::uint32_t n, const Tally&)> conclude;
  std::string cap;  // The option that can cap a row, if there is one.
  // Whether a tally from a resume file of this earlier format may hold a result that has been
  // corrected since. If it is empty, none does.
  std::function<bool(int format, const Tally&)> is_outdated;
};

struct Row {
  std::string algorithm;
  std::uint32_t n = 0;
  Point point;
};

struct Trend {
  std::string algorithm;
  std::string column;
  std::vector<Fit> fits;  // As fit_growth gives them, from the rows that are `ok`.
};

struct Result {
  Outcome outcome = Outcome::ok;  // The first finding; else `limit`, if any row has it.
  std::vector<Row> rows;
  std::vector<Trend> trends;
  bool can_resume = false;         // It was halted, and its state is in the plan's file.
  bool was_refused = false;        // A lock did not compile, or was not admitted, at some n.
  std::vector<std::string> notes;  // The notes of the resume file and of the rows, each once.
};

struct Plan {
  std::vector<Source> locks;
  std::vector<std::string> names;  // As find_source was given them, to tell files from built-ins.
  std::vector<std::uint32_t> sizes;
  Configuration configuration;  // Its n is replaced by each size.
  std::size_t threads = 0;      // On each rank; 0 is one for each core.
  // If given, the state is saved there every few seconds and at a halt, and taken up again by a
  // sweep with the same locks, sizes and `signature`. The caller removes the file, once the result
  // is safe.
  std::string state_file;
  std::string signature;
  Budget budget;  // The steps of a run are the experiment's matter.
};

// What is bad input at the least n throws InputError before anything is measured. Anything later
// ends its row only: a refusal, a finding, or a limit on steps or memory. The result is the same on
// every rank, and for any number of ranks and threads.
Result run(const Experiment& experiment, const Plan& plan);

}  // namespace adversary::sweep
