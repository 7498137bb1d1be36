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

}  // namespace

FenceSites::Gap FenceSites::gap_before(std::span<const syntax::Statement> rest, Gap gap,
                                       bool skips_ghost_code) const {
  const auto is_ghost = [&](const syntax::Statement& s) {
    return std::ranges::any_of(ghost_statements_, [&](Position ghost) {
      return ghost.file == 0 && ghost.line == s.position.line && ghost.column == s.position.column;
    });
  };
  gap.after = gap.owner;
  gap.has_ghost_code = !rest.empty() && is_ghost(rest.front());
  for (; skips_ghost_code && !rest.empty() && is_ghost(rest.front()); rest = rest.subspan(1)) {
    gap.after = rest.front().position;
    gap.byte = rest.front().bytes.end;
    gap.follows_brace = false;
  }
  // A paper's line number before the fence would put it in another place for an invariant.
  if (!rest.empty() && rest.front().kind == syntax::Statement::Kind::fence &&
      text_.find(':', gap.byte) > rest.front().bytes.begin)
    gap.fence_begin = rest.front().bytes.begin;
  return gap;
}

void FenceSites::note_statements(std::span<const syntax::Statement> body, bool follows_ghost_code) {
  for (std::size_t i = 0; i < body.size(); ++i) {
    const syntax::Statement& s = body[i];
    if (s.kind == syntax::Statement::Kind::assign)
      gaps_.push_back(gap_before(body.subspan(i + 1), {.owner = s.position, .byte = s.bytes.end},
                                 follows_ghost_code));
    if (s.kind == syntax::Statement::Kind::fence) fences_.push_back({s.position, s.bytes});
    note_statements(s.body, follows_ghost_code);
    note_statements(s.otherwise, follows_ghost_code);
  }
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
  const Token brace = brace_of_exit(text_);
  gaps_.push_back(gap_before(
      file.exit, {.owner = brace.position, .byte = brace.bytes.end, .follows_brace = true}, true));

  for (const std::uint32_t pc : reachable(program.code())) {
    const Instruction& i = program.code().instructions[pc];
    if (i.kind != Instruction::Kind::step || i.op != Op::write) continue;
    if (const auto number = write_at(i.position)) sites_.insert(*number);
  }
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
  // By their places from the back: how many bytes go, and what comes instead.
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
