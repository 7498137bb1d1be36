#include "lib/language/program.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "lib/language/code.h"
#include "lib/language/compound.h"

namespace adversary {

std::optional<Value> parse_param(std::string_view text) {
  std::int64_t number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc{} && stop == text.data() + text.size()) return Value::integer(number);
  if (text == "true" || text == "false") return Value::boolean(text == "true");
  const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (stop != text.data() || text.empty() || !std::ranges::all_of(text, in_name)) return {};
  return symbol_named(text);
}

ProgramPtr with_coins(const ProgramPtr& program, std::uint64_t seed) {
  if (!program->first_use(Op::flip)) return program;
  Configuration configuration = program->configuration_;
  configuration.coin_seed = seed;
  return std::make_shared<const Program>(program->files_, std::move(configuration), program->code_);
}

const std::string& Program::name() const { return code_->name; }
std::uint32_t Program::admits() const { return code_->admits; }
bool Program::is_one_time() const { return code_->one_time; }
bool Program::has_doorway() const { return code_->has_doorway; }

std::optional<Position> Program::first_use(Op op) const {
  const auto found = code_->first_use.find(op);
  if (found == code_->first_use.end()) return std::nullopt;
  return found->second;
}

std::string Program::paper_line(std::uint32_t line) const {
  const auto found = code_->paper_lines.find(line);
  return found == code_->paper_lines.end() ? "" : found->second;
}

std::string Program::place(std::uint32_t line) const {
  if (line == 0) return "";
  if (file_of(line) == 0) return std::to_string(line);
  return fmt::format("{}:{}", files_[file_of(line)].name, line_of(line));
}

std::string Program::diagnostic(Position position, std::string_view message,
                                std::string_view hint) const {
  return adversary::diagnostic(files_[position.file], position, message, hint);
}

std::string Program::cell_name(CellId cell) const {
  const Variable& variable = code_->variable_of(cell);
  std::string text;
  for (const Dimension& dimension : variable.dimensions) {
    text += dimension.before;
    text += '[';
    text += std::to_string(dimension.subscript(cell));
    text += ']';
  }
  return text += variable.after;
}

const Domain& Program::domain(CellId cell) const { return code_->variable_of(cell).domain; }

Value Program::initial_value(CellId cell) const {
  try {
    return code_->variable_of(cell).initial_value(cell);
  } catch (const Refusal& refusal) {
    throw InputError(diagnostic(refusal.position, refusal.message, "for " + cell_name(cell)));
  }
}

std::optional<ProcessId> Program::home(CellId cell) const {
  const Variable& variable = code_->variable_of(cell);
  if (!variable.home) return std::nullopt;
  try {
    const Value p =
        variable.home_dimension
            ? Value::integer(variable.dimensions[*variable.home_dimension].subscript(cell))
            : variable.at(*variable.home, cell);
    if (!p.is_integer())
      refuse(variable.home->position, "expected an integer, found " + to_string(p));
    if (p.number < 0 || p.number >= n()) return std::nullopt;
    return static_cast<ProcessId>(p.number);
  } catch (const Refusal& refusal) {
    throw InputError(diagnostic(refusal.position, refusal.message, "for " + cell_name(cell)));
  }
}

}  // namespace adversary
