// Reading and writing users' files. Every failure is an InputError that names the file.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

namespace adversary {

std::string read_whole_file(const std::string& path, std::size_t most_bytes);

// Without the line ends. A line may have up to 16 MiB.
void read_lines(const std::string& path, const std::function<void(std::string_view)>& take);

// If anything fails, `write` included, the file is left as it was.
void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write);

}  // namespace adversary
