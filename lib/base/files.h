// Writes users' files. Every failure is an InputError that names the file.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>

namespace adversary {

// If anything fails, `write` included, the file is left as it was. The new contents are on the disk
// before they replace the old. Throws OutputError.
void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write);
// Removes the temporary file of write_whole_file. A signal handler calls this before it exits.
void remove_temporary_file();
// Fails before any work is done if the file cannot be written.
void require_writable(const std::string& path);

}  // namespace adversary
