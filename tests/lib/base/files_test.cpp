#include "lib/base/files.h"

#include <doctest/doctest.h>
#include <sys/stat.h>

#include <cerrno>
#include <filesystem>
#include <ostream>

#include "lib/base/errors.h"
#include "lib/base/inputs.h"

using namespace adversary;

namespace {

std::function<int(int file)> on_sync;  // It returns the error, or 0.

}  // namespace

// This takes the place of the C library's in this test program.
extern "C" int fsync(int file) {
  errno = on_sync ? on_sync(file) : 0;
  return errno == 0 ? 0 : -1;
}

TEST_CASE("a write that fails leaves the file as it was, and no draft") {
  const std::string folder = "failed-write-test";
  std::filesystem::create_directory(folder);
  write_whole_file(folder + "/file", [](std::ostream& out) { out << "old"; });
  const auto fail_halfway = [](std::ostream& out) {
    out << "new" << std::flush;
    throw CutShort("halted");
  };
  CHECK_THROWS_AS(write_whole_file(folder + "/file", fail_halfway), CutShort);
  CHECK(Inputs().read(folder + "/file", 100) == "old");
  CHECK(std::filesystem::remove_all(folder) == 2);
}

// The fallback does not sync.
#ifndef ADVERSARY_PORTABLE
TEST_CASE("a file is synced before it is renamed, and its folder afterwards") {
  const std::string folder = "files-test";
  const std::string path = folder + "/file";
  std::filesystem::create_directory(folder);
  const auto write = [&](const char* text) {
    write_whole_file(path, [&](std::ostream& out) { out << text; });
  };
  write("old");

  std::vector<std::string> syncs;
  on_sync = [&](int file) {
    struct stat synced {};
    fstat(file, &synced);
    syncs.push_back(
        (S_ISDIR(synced.st_mode) ? "folder" : std::to_string(synced.st_size) + " bytes") +
        " while " + Inputs().read(path, 100));
    return 0;
  };
  write("newer");
  CHECK(syncs == std::vector<std::string>{"5 bytes while old", "folder while newer"});

  on_sync = [](int /*file*/) { return EIO; };
  CHECK_THROWS_AS(write("lost"), OutputError);
  CHECK(Inputs().read(path, 100) == "newer");

  on_sync = [](int /*file*/) { return EINVAL; };
  write("unsynced");
  CHECK(Inputs().read(path, 100) == "unsynced");

  on_sync = {};
  CHECK(std::filesystem::remove_all(folder) == 2);  // No draft is left.
}
#endif
