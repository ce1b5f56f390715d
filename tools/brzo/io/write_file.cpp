// Finding where a path leads, and then writing in the way that suits what is there.
#include "io/write_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <system_error>

#include "io/file.hpp"

namespace brzo::command {
namespace {
namespace fs = std::filesystem;

[[noreturn]] void fail(int error) { throw std::system_error(error, std::generic_category()); }

// The result of a system call, unless it failed.
int checked(int result) {
  if (result < 0) fail(errno);
  return result;
}

// Takes a call's result, which is 0 or the number of an error.
void check_status(int error) {
  if (error != 0) fail(error);
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(checked(number)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  int operator*() const { return number_; }

 private:
  int number_;
};

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

std::optional<struct stat> stat_of(const fs::path& path) {
  struct stat info {};
  return stat(path.c_str(), &info) == 0 ? std::optional(info) : std::nullopt;
}

// Such a link, as /proc/self/fd/1 is, stands for an open file and not for the name that it shows.
bool is_link_to_open_file(const fs::path& path) {
  const auto folder = stat_of(folder_of(path));
  const auto own = stat_of("/proc/self/fd");
  return folder && own && folder->st_dev == own->st_dev && fs::is_symlink(path);
}

fs::path follow_links(fs::path path) {
  constexpr int most_links = 40;
  for (int links = 0; fs::is_symlink(path) && !is_link_to_open_file(path); ++links) {
    if (links == most_links) fail(ELOOP);
    path = folder_of(path) / fs::read_symlink(path);
  }
  return path;
}

// What was written to the file before stays, as when printing.
void add_to_open_file(const fs::path& link, std::string_view bytes) {
  const Descriptor file(fs::equivalent(folder_of(link), "/proc/self/fd")
                            ? dup(std::stoi(link.filename()))
                            : open(link.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  check_status(write_all(*file, bytes));
}

// A device or a pipe has no old contents to keep, and renaming would remove it.
void write_to_device(const fs::path& path, std::string_view bytes) {
  const Descriptor device(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  check_status(write_all(*device, bytes));
}

// Room is claimed first, so that a full disk leaves the old contents.
void overwrite(const fs::path& path, std::string_view bytes) {
  const Descriptor file(open(path.c_str(), O_RDWR | O_CLOEXEC));
  const auto size = static_cast<off_t>(bytes.size());
#if _POSIX_ADVISORY_INFO > 0
  check_status(posix_fallocate(*file, 0, size));
#endif
  check_status(write_all(*file, bytes));
  checked(ftruncate(*file, size));
  checked(fsync(*file));
}

// Access lists are among these. One that this user may not read or set is left out.
void copy_attributes([[maybe_unused]] const fs::path& from, [[maybe_unused]] int to) {
#ifdef __linux__
  constexpr std::size_t most_bytes = 64 << 10;  // The kernel's limit for both.
  std::string names(most_bytes, '\0');
  std::string value(most_bytes, '\0');
  const ssize_t size = listxattr(from.c_str(), names.data(), names.size());
  for (std::size_t at = 0; static_cast<ssize_t>(at) < size; at = names.find('\0', at) + 1) {
    const ssize_t length = getxattr(from.c_str(), &names[at], value.data(), value.size());
    if (length >= 0) fsetxattr(to, &names[at], value.data(), static_cast<std::size_t>(length), 0);
  }
#endif
}

mode_t default_permissions() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

// A rename lasts through a crash only once its folder is synced. Not every folder allows that.
void sync_folder(const fs::path& path) {
  const int opened = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (opened < 0 && errno == EACCES) return;
  const Descriptor folder(opened);
  if (fsync(*folder) != 0 && errno != EINVAL) fail(errno);
}

void replace(const fs::path& path, const std::optional<struct stat>& old, std::string_view bytes) {
  std::string temporary = folder_of(path) / ".brzo-XXXXXX";
  const Descriptor file(mkstemp(temporary.data()));
  if (old && fchown(*file, old->st_uid, old->st_gid) != 0) {
    // This user cannot give a file away, so only the old file can have that owner and group.
    unlink(temporary.c_str());
    return overwrite(path, bytes);
  }
  try {
    check_status(write_all(*file, bytes));
    if (old) copy_attributes(path, *file);
    checked(fchmod(*file, old ? old->st_mode & 0777 : default_permissions()));
    checked(fsync(*file));
    checked(rename(temporary.c_str(), path.c_str()));
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
  sync_folder(folder_of(path));
}

}  // namespace

void write_file(const std::string& path, std::string_view bytes) {
  try {
    const fs::path target = follow_links(path);
    if (is_link_to_open_file(target)) return add_to_open_file(target, bytes);
    const std::optional<struct stat> old = stat_of(target);
    if (old && !S_ISREG(old->st_mode)) return write_to_device(target, bytes);
    replace(target, old, bytes);
  } catch (const std::system_error& error) {
    throw FileError(path, error.code().value());
  }
}

}  // namespace brzo::command
