// Reads the files of one piece of work: those that its caller gave as text, and else those on the
// disk. Every failure is an InputError that names the file.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace adversary {

inline constexpr std::size_t max_record_bytes = std::size_t{64} << 20;

class Inputs {
 public:
  // The contents are not copied, so they must outlive every read.
  void add(const std::string& name, std::string_view contents) { given_[name] = contents; }
  bool is_given(const std::string& name) const { return given_.contains(name); }
  // A pipe or a device is not regular, and can be read only once.
  bool is_regular(const std::string& path) const;

  // Afterwards, reading that file under any name fails, so that the output replaces no input.
  void set_output(const std::string& path) { output_ = path; }
  void refuse_if_output(const std::string& path) const;

  std::string read(const std::string& path, std::size_t most_bytes) const;
  // Passes each line as plain text (text_encoding.h), without its line end.
  void read_lines(const std::string& path, const std::function<void(std::string_view)>& take) const;

 private:
  void read_blocks(const std::string& path,
                   const std::function<void(std::string_view)>& take) const;

  std::map<std::string, std::string_view> given_;
  std::string output_;
};

}  // namespace adversary
