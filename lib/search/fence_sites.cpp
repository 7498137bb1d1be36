#include "lib/search/fence_sites.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/language/code.h"
#include "lib/language/compiler/canonical.h"
#include "lib/language/syntax/lexer.h"
#include "lib/language/syntax/parse.h"

namespace adversary::search {
namespace {

// The parser has accepted the text, so the section is there.
Token brace_of_exit(const std::string& text) {
  std::vector<Token> tokens = tokenize(text, 0);
  std::erase_if(tokens, [](const Token& token) { return token.text == "\n"; });
  std::size_t at = 1;
  for (int depth = 0; depth > 0 || tokens[at].text != "{" || tokens[at - 1].text != "exit"; ++at) {
    if (tokens[at].text == "{") ++depth;
    if (tokens[at].text == "}") --depth;
  }
  return tokens[at];
}

bool calls_a_routine(const syntax::Expression& e, const syntax::File& file) {
  return e.kind == syntax::Expression::Kind::member_call ||
         (e.kind == syntax::Expression::Kind::call &&
          std::ranges::count(file.routines, e.name, &syntax::Routine::name) > 0) ||
         std::ranges::any_of(e.operands,
                             [&](const auto& part) { return calls_a_routine(part, file); });
}

}  // namespace

bool FenceSites::is_ghost(const syntax::Statement& s) const {
  return std::ranges::any_of(ghost_statements_, [&](Position ghost) {
    return ghost.file == 0 && ghost.line == s.position.line && ghost.column == s.position.column;
  });
}

FenceSites::Gap FenceSites::gap_before(std::span<const syntax::Statement> rest, Gap gap) const {
  // A fence after a label is not at this site, as invariants can tell the two places apart.
  if (!rest.empty() && rest.front().kind == syntax::Statement::Kind::fence &&
      text_.find(':', gap.byte) > rest.front().bytes.begin)
    gap.fence_begin = rest.front().bytes.begin;
  return gap;
}

void FenceSites::note_statements(std::span<const syntax::Statement> body, bool follows_ghost_code) {
  for (std::size_t i = 0; i < body.size(); ++i) {
    const syntax::Statement& s = body[i];
    if (s.kind == syntax::Statement::Kind::assign) {
      std::size_t last = i;
      while (last + 1 < body.size() && is_ghost(body[last + 1])) ++last;
      const std::size_t before = follows_ghost_code ? last : i;
      gaps_.push_back(
          gap_before(body.subspan(before + 1),
                     {s.position, body[before].position, body[before].bytes.end, false, last > i}));
    }
    if (s.kind == syntax::Statement::Kind::fence) fences_.push_back({s.position, s.bytes});
    note_statements(s.body, follows_ghost_code);
    note_statements(s.otherwise, follows_ghost_code);
  }
}

// Follows the exit section up to its first step, into the file's own procedures too, and returns
// the gap after the last ghost code on the way. The file's fences count as no steps.
FenceSites::Gap FenceSites::gap_in_exit(const syntax::File& file,
                                        const std::vector<Position>& steps) {
  using Kind = syntax::Statement::Kind;
  const Token brace = brace_of_exit(text_);
  Gap gap = gap_before(file.exit, {brace.position, brace.position, brace.bytes.end, true});
  bool is_shared_code = false;  // A jump or another call may lead here too.
  for (std::span<const syntax::Statement> rest = file.exit; !rest.empty();) {
    const syntax::Statement& s = rest.front();
    rest = rest.subspan(1);
    if (is_ghost(s)) {
      gap = gap_before(rest, {s.position, s.position, s.bytes.end});
      exit_site_recurs_ = exit_site_recurs_ || is_shared_code;
      continue;
    }
    const auto callee =
        s.kind == Kind::call
            ? std::ranges::find(file.routines, s.expressions[0].name, &syntax::Routine::name)
            : file.routines.end();
    const bool descends =
        callee != file.routines.end() && s.expressions[0].kind == syntax::Expression::Kind::call;
    const bool is_simple = s.kind == Kind::var || s.kind == Kind::assign || s.kind == Kind::label ||
                           s.kind == Kind::skip || s.kind == Kind::fence;
    const bool may_step =
        std::ranges::any_of(descends ? s.expressions[0].operands : s.expressions,
                            [&](const auto& e) { return calls_a_routine(e, file); }) ||
        std::ranges::any_of(steps, [&](Position step) {
          return !is_before(step, s.position) &&
                 (rest.empty() ? step.line == s.position.line
                               : is_before(step, rest.front().position));
        });
    if (may_step || (!is_simple && !descends)) break;
    is_shared_code = is_shared_code || descends || s.kind == Kind::label;
    if (descends) rest = callee->body;
  }
  return gap;
}

FenceSites::FenceSites(const Program& program, Options options)
    : text_(program.source().text), ghost_statements_(program.code().ghost_statements) {
  const syntax::File file = syntax::parse(text_, 0);
  note_statements(file.entry, options.follows_ghost_code);
  note_statements(file.exit, options.follows_ghost_code);
  for (const syntax::Routine& routine : file.routines)
    note_statements(routine.body, options.follows_ghost_code);
  std::ranges::sort(gaps_, is_before, &Gap::owner);
  std::ranges::sort(fences_, is_before, &Fence::position);
  gaps_.emplace_back();

  std::vector<Position> steps;
  for (const std::uint32_t pc : reachable(program.code())) {
    const Instruction& i = program.code().instructions[pc];
    if (i.kind != Instruction::Kind::step || i.position.file != 0 || is_transition(i.op) ||
        i.op == Op::fence)
      continue;
    steps.push_back(i.position);
    if (i.op == Op::write) sites_.insert(write_at(i.position).value());
  }
  // In a tournament the file's `exit` begins once at each level.
  exit_site_recurs_ = std::ranges::count(program.files(), tournament_file, &Source::name) > 0;
  gaps_.back() = gap_in_exit(file, steps);
  if (options.includes_exit) sites_.insert(exit_site());
}

FenceSite FenceSites::site(std::uint32_t number) const {
  return {number == exit_site() ? FenceSite::Kind::exit : FenceSite::Kind::write,
          gaps_[number].after};
}

bool FenceSites::has_ghost_code_after_a_write() const {
  return std::ranges::any_of(sites_, [&](std::uint32_t number) {
    return number != exit_site() && gaps_[number].has_ghost_code;
  });
}

std::set<std::uint32_t> FenceSites::fences() const {
  std::set<std::uint32_t> all;
  while (all.size() < fences_.size()) all.insert(all.size());
  return all;
}

std::optional<std::uint32_t> FenceSites::write_at(Position position) const {
  if (position.file != 0) return std::nullopt;
  const std::span assignments = std::span(gaps_).first(exit_site());
  return std::ranges::upper_bound(assignments, position, is_before, &Gap::owner) -
         assignments.begin() - 1;
}

std::string FenceSites::text_with(const Fencing& fencing) const {
  // Maps a byte offset, the last first, to the number of bytes to delete and the text to insert.
  std::map<std::size_t, std::pair<std::size_t, std::string_view>, std::greater<>> edits;
  const auto next_word = [&](std::size_t from) { return text_.find_first_not_of(" \t", from); };
  for (const std::uint32_t number : fencing.after) {
    const Gap& gap = gaps_[number];
    const bool ends_line =
        std::string_view("\n#}").find(text_[next_word(gap.byte)]) != std::string_view::npos;
    edits[gap.byte] = {0, !gap.follows_brace ? "; fence" : ends_line ? " fence" : " fence;"};
  }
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

std::string FenceSites::tidy_text_with(Fencing fencing) const {
  for (const std::uint32_t fence : fences()) {
    const auto is_there = [&](std::uint32_t site) {
      return gaps_[site].fence_begin == fences_[fence].bytes.begin;
    };
    if (std::erase_if(fencing.after, is_there) > 0) fencing.kept.insert(fence);
  }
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
