#include "lib/base/files.h"

#include <fmt/core.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "lib/base/errors.h"
#include "lib/base/system.h"

namespace adversary {
namespace {

namespace fs = std::filesystem;

std::atomic<const char*> temporary_path = nullptr;

[[noreturn]] void fail_to_write(const std::string& path, int error) {
  throw OutputError(fmt::format("cannot write {}: {}", path, std::strerror(error)));
}

// Records the errno of the first failed write, which a stream does not keep.
class FileBuffer : public std::filebuf {
 public:
  int error = 0;

 private:
  int_type overflow(int_type c) override {
    const int_type result = std::filebuf::overflow(c);
    if (result == traits_type::eof() && error == 0) error = errno;
    return result;
  }
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    const std::streamsize written = std::filebuf::xsputn(text, size);
    if (written < size && error == 0) error = errno;
    return written;
  }
};

// A device or a pipe cannot be replaced, and is written in place.
bool is_special(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_regular_file(path, ignored);
}

// Follows symbolic links to their final target, which need not exist.
fs::path target_of(const std::string& path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  fs::path target = path;
  for (int links = 0; fs::is_symlink(target, ignored); ++links) {
    if (links == most_links) fail_to_write(path, ELOOP);
    target = target.parent_path() / fs::read_symlink(target, ignored);
  }
  return target;
}

// Renaming over a file ignores its permissions, and so does root, so they are checked here.
void refuse_read_only(const std::string& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored)) return;
  const fs::perms writable =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  if ((fs::status(path, ignored).permissions() & writable) == fs::perms::none)
    throw OutputError(fmt::format("cannot write {}: the file is read-only", path));
  if (const int error = os::why_not_writable(path)) fail_to_write(path, error);
}

// Other processes and threads may be writing to the same folder.
std::string temporary_name() {
  static std::atomic<std::uint64_t> writers = 0;
  thread_local const std::uint64_t writer = writers++;
  return fmt::format(".adversary-{}{}.part", os::process_id(),
                     writer == 0 ? "" : fmt::format("-{}", writer));
}

// A temporary file lies in the target's folder, and is removed unless it has been renamed.
struct TemporaryFile {
  explicit TemporaryFile(const fs::path& target)
      : path((target.parent_path() / temporary_name()).string()) {
    temporary_path = path.c_str();
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    os::remove_file(path.c_str());
    temporary_path = nullptr;
  }

  std::string path;
};

void write_to(const std::string& file, const std::string& shown,
              const std::function<void(std::ostream&)>& write) {
  FileBuffer buffer;
  if (buffer.open(file, std::ios::out | std::ios::binary) == nullptr) fail_to_write(shown, errno);
  std::ostream out(&buffer);
  out.imbue(std::locale::classic());
  write(out);
  if (buffer.close() == nullptr && buffer.error == 0) buffer.error = errno;
  if (buffer.error != 0) fail_to_write(shown, buffer.error);
}

}  // namespace

void remove_temporary_file() {
  if (const char* path = temporary_path.load()) os::remove_file(path);
}

void require_writable(const std::string& path) {
  std::error_code error;
  if (path.empty() || path.ends_with('/') || fs::is_directory(path, error))
    throw InputError(fmt::format("cannot write `{}`: that is no file name", path));
  if (error == std::errc::filename_too_long) fail_to_write(path, error.value());
  refuse_read_only(path);
  if (!is_special(path))
    write_to(TemporaryFile(target_of(path)).path, path, [](std::ostream& /*out*/) {});
}

void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  if (is_special(path)) return write_to(path, path, write);

  refuse_read_only(path);
  const fs::path target = target_of(path);
  const TemporaryFile temporary(target);
  write_to(temporary.path, path, write);
  // Otherwise the new name could reach the disk first, and a power cut would leave an empty file.
  if (const int error = os::sync_to_disk(temporary.path)) fail_to_write(path, error);
  if (std::error_code ignored; fs::exists(target, ignored))
    fs::permissions(temporary.path, fs::status(target, ignored).permissions(), ignored);
  if (std::rename(temporary.path.c_str(), target.c_str()) != 0) fail_to_write(path, errno);
  // A caller may now remove what the file supersedes, so the new name must last. The file is whole
  // either way, so a folder that cannot be opened is no failure.
  os::sync_to_disk((target.parent_path() / ".").string());
}

}  // namespace adversary
