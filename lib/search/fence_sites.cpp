#include "lib/search/fence_sites.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/language/code.h"
#include "lib/language/compiler/canonical.h"
#include "lib/language/syntax/parse.h"

namespace adversary::search {
namespace {

void visit_statements(const std::vector<syntax::Statement>& body,
                      const std::function<void(const syntax::Statement&)>& visit) {
  for (const syntax::Statement& s : body) {
    visit(s);
    visit_statements(s.body, visit);
    visit_statements(s.otherwise, visit);
  }
}

}  // namespace

FenceSites::FenceSites(const Program& program) : text_(program.source().text) {
  const syntax::File file = syntax::parse(text_, 0);
  const auto note = [&](const syntax::Statement& s) {
    if (s.kind == syntax::Statement::Kind::assign) assignments_.push_back({s.position, s.bytes});
    if (s.kind == syntax::Statement::Kind::fence) fences_.push_back({s.position, s.bytes});
  };
  visit_statements(file.entry, note);
  visit_statements(file.exit, note);
  for (const syntax::Routine& routine : file.routines) visit_statements(routine.body, note);
  for (std::vector<Site>* sites : {&assignments_, &fences_})
    std::ranges::sort(*sites, is_before, &Site::position);

  for (const std::uint32_t pc : reachable(program.code())) {
    const Instruction& i = program.code().instructions[pc];
    if (i.kind != Instruction::Kind::step || i.op != Op::write) continue;
    if (const auto number = write_at(i.position)) writes_.insert(*number);
  }
}

std::set<std::uint32_t> FenceSites::fences() const {
  std::set<std::uint32_t> all;
  while (all.size() < fences_.size()) all.insert(all.size());
  return all;
}

std::optional<std::uint32_t> FenceSites::write_at(Position position) const {
  if (position.file != 0) return std::nullopt;
  return std::ranges::upper_bound(assignments_, position, is_before, &Site::position) -
         assignments_.begin() - 1;
}

std::string FenceSites::text_with(const Fencing& fencing) const {
  std::map<std::size_t, std::pair<std::size_t, std::string_view>, std::greater<>>
      edits;  // From the back.
  for (const std::uint32_t number : fencing.after)
    edits[assignments_[number].bytes.end] = {0, "; fence"};
  for (const std::uint32_t number : fences()) {
    if (fencing.kept.contains(number)) continue;
    auto [begin, end] = fences_[number].bytes;
    const std::size_t before = text_.find_last_not_of(" \t", begin - 1);
    if (text_[before] == ';') begin = before;
    edits[begin].first = end - begin;
  }
  std::string text = text_;
  for (const auto& [at, edit] : edits) text.replace(at, edit.first, edit.second);
  return text;
}

std::string FenceSites::tidy_text_with(const Fencing& fencing) const {
  const std::string text = text_with(fencing);
  const std::vector<std::string_view> old = lines_of(text_);
  const std::vector<std::string_view> lines = lines_of(text);
  std::string tidy;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i] == old[i] || lines[i].find_first_not_of(" \t") != std::string_view::npos)
      (tidy += lines[i]) += '\n';
  }
  tidy.pop_back();  // The last of the lines has no end.
  return tidy;
}

}  // namespace adversary::search
