// One experiment, repeated over locks and numbers of processes.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "lib/execution/witness.h"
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

  const Datum& operator[](const std::string& column) const;
};

struct Experiment {
  std::string name;
  std::string legend;  // What the columns mean, in whole lines.
  std::vector<std::string> columns;
  std::vector<std::string> fitted;  // The columns of counts whose growth is asked for.
  // Throws InputError for a program that `measure` would refuse. May be empty.
  std::function<void(const Program&)> admit;
  std::function<Point(const ProgramPtr&)> measure;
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
};

struct Plan {
  std::vector<Source> locks;
  std::vector<std::uint32_t> sizes;
  Configuration configuration;  // Its n is replaced by each size.
  Progress progress;
};

// Bad input throws InputError before anything is measured. A finding or a limit ends its row only.
Result run(const Experiment& experiment, const Plan& plan);

}  // namespace adversary::sweep
