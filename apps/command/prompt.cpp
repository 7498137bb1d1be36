#include "apps/command/prompt.h"

#include <fmt/core.h>
#include <histedit.h>

#include <algorithm>
#include <cerrno>
#include <clocale>

#include "lib/base/text.h"

namespace adversary::play {

struct Prompt::Editor {
  Complete complete;
  EditLine* line = el_init("adversary", stdin, stdout, stderr);
  ::History* past = history_init();
};

namespace {

const char* prompt_text(EditLine* /*line*/) { return "play> "; }

unsigned char complete_word(EditLine* line, int /*key*/) {
  void* editor = nullptr;
  el_get(line, EL_CLIENTDATA, &editor);
  const LineInfo* info = el_line(line);
  const std::string typed(info->buffer, info->cursor);
  const std::vector<std::string> words = static_cast<Prompt::Editor*>(editor)->complete(typed);
  if (words.empty()) return CC_ERROR;

  std::string common = words[0];
  for (const std::string& word : words)
    common.erase(std::ranges::mismatch(common, word).in1, common.end());
  if (words.size() == 1 && !common.ends_with('/')) common += ' ';
  const std::size_t prefix = typed.size() - (typed.find_last_of(" \t") + 1);
  if (common.size() > prefix)
    return el_insertstr(line, common.c_str() + prefix) == 0 ? CC_REFRESH : CC_ERROR;
  fmt::print("\n{}\n", printable(joined(words, "  ")));
  return CC_REDISPLAY;
}

}  // namespace

Prompt::Prompt(Complete complete) {
  constexpr int remembered = 1000;
  std::setlocale(LC_CTYPE, "");
  editor_ = std::make_unique<Editor>(Editor{std::move(complete)});
  EditLine* line = editor_->line;
  HistEvent event;
  history(editor_->past, &event, H_SETSIZE, remembered);
  history(editor_->past, &event, H_SETUNIQUE, 1);
  el_set(line, EL_HIST, history, editor_->past);
  el_set(line, EL_CLIENTDATA, editor_.get());
  el_set(line, EL_EDITOR, "emacs");
  el_set(line, EL_SIGNAL, 1);
  el_set(line, EL_PROMPT, prompt_text);
  el_set(line, EL_ADDFN, "complete", "Complete the word", complete_word);
  el_set(line, EL_BIND, "^I", "complete", nullptr);
}

Prompt::~Prompt() {
  el_end(editor_->line);
  history_end(editor_->past);
}

std::optional<std::string> Prompt::read() {
  int length = 0;
  const char* text = el_gets(editor_->line, &length);
  if (text == nullptr) {
    const bool was_signalled = length < 0 && errno == EINTR;
    fmt::print("\n");
    return was_signalled ? std::optional<std::string>("") : std::nullopt;
  }
  const std::string line(text, std::string_view(text).find_last_not_of('\n') + 1);
  HistEvent event;
  if (!line.empty()) history(editor_->past, &event, H_ENTER, line.c_str());
  return line;
}

}  // namespace adversary::play
