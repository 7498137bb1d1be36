// The checked arguments of one call of a command.
#pragma once

#include <span>

#include "adversary/commands.h"
#include "algorithms/catalogue.h"
#include "lib/base/budget.h"
#include "lib/commands/host.h"

namespace adversary::command {

// The getters take an option's name on the command line, and throw InputError.
class Arguments {
 public:
  // Refuses an unknown, missing or repeated option. The last three parameters must outlive this.
  Arguments(const CommandInfo& command, std::span<const Argument> arguments, const Wanted& wanted,
            const Host& host);

  const Wanted& wanted;
  const Host& host;
  std::map<std::string, std::vector<std::string>> given;  // Every declared option is a key.
  Inputs inputs;
  Budget limits;  // It halts at the limits on time and memory, and when the caller says stop.
  std::optional<std::uint64_t> max_steps;  // The caller's limit stands in for --max-steps.
  std::optional<std::uint64_t> max_bytes;  // It is set only if the caller limited the memory.
  std::uint64_t lock_seed = 0;             // The seed of a Lock stands in for --seed.

  bool has(const std::string& name) const { return !all(name).empty(); }
  std::vector<std::string> all(const std::string& name) const;
  bool declares(const std::string& name) const { return given.contains(name); }
  std::string text(const std::string& name) const;  // Empty if not given.
  std::uint64_t number(const std::string& name, std::uint64_t otherwise, std::uint64_t least = 0,
                       std::uint64_t most = UINT64_MAX) const;
  double seconds(const std::string& name) const;
  // Accepts a number of MiB, or a size with a unit such as 4G.
  std::uint64_t bytes(const std::string& name) const;
  // Returns the enumerator that the option names. Its choices are in the order of the enumeration.
  template <typename Enum>
  Enum choice(const std::string& name, Enum otherwise) const {
    return has(name) ? static_cast<Enum>(position_of(name, text(name))) : otherwise;
  }
  std::size_t position_of(const std::string& name, std::string_view word) const;

  // `lock` is the value of an option that takes a lock.
  Source source(const std::string& lock) const;
  // Returns `limits`, with a step limit if one is given.
  Budget budget(std::uint64_t most_steps = UINT64_MAX) const;
  // Returns the path that -o gives. A caller that gets the files back has no default path.
  std::string output_or(const std::string& path) const {
    return has("-o") || wanted.files ? text("-o") : path;
  }

  // Accepts a decimal number or a power such as 2^20.
  static std::uint64_t parse_number(const std::string& option, std::string_view text,
                                    std::uint64_t least, std::uint64_t most);

 private:
  std::string text_of(const Option& option, const Argument::Given& value);
  std::string unused_name(const std::string& name) const;
  void take_settings(const std::vector<const Lock*>& locks);

  const CommandInfo& command_;
  std::map<std::string, Source> locks_;
};

}  // namespace adversary::command
