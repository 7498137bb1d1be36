// Reading and writing users' files. Every failure is an InputError that names the file.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

namespace adversary {

std::string read_whole_file(const std::string& path, std::size_t most_bytes);

inline constexpr std::size_t max_record_bytes = std::size_t{64} << 20;

// Passes each line as plain text (text_encoding.h), without its line end.
void read_lines(const std::string& path, const std::function<void(std::string_view)>& take);

// If anything fails, `write` included, the file is left as it was. The new contents are on the disk
// before they replace the old. Throws OutputError.
void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write);
// Removes the temporary file of write_whole_file. A signal handler calls this before it exits.
void remove_temporary_file();
// Fails early if the file cannot be written. Afterwards, reading that file under any name fails, so
// that the output replaces no input. Do not call this while other threads read files.
void claim_output(const std::string& path);

}  // namespace adversary
