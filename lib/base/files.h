// Reading and writing users' files. Every failure is an InputError that names the file.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

namespace adversary {

std::string read_whole_file(const std::string& path, std::size_t most_bytes);

inline constexpr std::size_t max_record_bytes = std::size_t{64} << 20;

// As plain text (text_encoding.h), without the line ends.
void read_lines(const std::string& path, const std::function<void(std::string_view)>& take);

// If anything fails, `write` included, the file is left as it was. The new contents are on the disk
// before they replace the old. Throws OutputError.
void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write);
// Removes what that has written so far. For a signal handler that is about to end the program.
void remove_draft();
// Before long work: fails if the file cannot be written. From then on, reading that file under any
// name fails too, so that no input is replaced by the output. Not while other threads read files.
void claim_output(const std::string& path);

}  // namespace adversary
