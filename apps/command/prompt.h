// Reads lines from the terminal, with editing, history and completion.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace adversary::play {

class Prompt {
 public:
  // Takes the text before the cursor, and returns the completions of its last word.
  using Complete = std::function<std::vector<std::string>(std::string_view)>;

  explicit Prompt(Complete complete);
  Prompt(const Prompt&) = delete;
  Prompt& operator=(const Prompt&) = delete;
  ~Prompt();

  // Returns an empty line after a signal, and nothing at the end of the input.
  std::optional<std::string> read();

  struct Editor;

 private:
  std::unique_ptr<Editor> editor_;
};

}  // namespace adversary::play
