// A line from the terminal, with editing, history and completion.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace adversary::play {

class Prompt {
 public:
  // It is given what stands before the cursor, and returns whole words for the last one.
  using Complete = std::function<std::vector<std::string>(std::string_view)>;

  explicit Prompt(Complete complete);
  Prompt(const Prompt&) = delete;
  Prompt& operator=(const Prompt&) = delete;
  ~Prompt();

  // Empty after a signal, and nothing at the end of the input.
  std::optional<std::string> read();

  struct Editor;

 private:
  std::unique_ptr<Editor> editor_;
};

}  // namespace adversary::play
