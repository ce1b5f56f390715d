// Directories, links and globs.
#include "commands/grep/file_walk.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>
#include <vector>

#include "commands/grep/glob.hpp"
#include "io/output.hpp"

namespace brzo::command {
namespace {
namespace fs = std::filesystem;

// Whether a glob matches a path, or the part of it after any of its slashes.
bool matches(const Glob& glob, const std::string& path) {
  for (std::size_t start = 0; start < path.size();) {
    if (glob_matches(glob.pattern, std::string_view(path).substr(start))) return true;
    start = path.find_first_not_of('/', path.find('/', start));
  }
  return false;
}

// The last glob that matches decides. If none does, the answer is the opposite of the first's.
bool allows(const std::vector<Glob>& globs, const std::string& path) {
  const auto last = std::find_if(globs.rbegin(), globs.rend(),
                                 [&](const Glob& glob) { return matches(glob, path); });
  if (last != globs.rend()) return last->includes;
  return globs.empty() || !globs.front().includes;
}

struct Entry {
  std::string name;
  bool is_directory;
};

// Each step says whether the walk goes on.
class Walk {
 public:
  Walk(const GrepFlags& flags, const FileVisitor& visitor) : flags_(flags), visitor_(visitor) {}

  bool operand(const std::string& path) {
    std::error_code error;  // Opening the file reports it.
    const bool is_directory = path != "-" && fs::is_directory(path, error);
    if (path != "-" && !error && !allows(globs(is_directory), path)) return true;
    if (!is_directory) return visitor_.search(path, false);
    if (flags_.recursive) return directory(path);
    visitor_.report(FileError(path, "Is a directory; to search the files in it, pass -r"));
    return true;
  }

  // The empty path is the current directory, whose files are named without "./".
  bool directory(const std::string& path) {
    const std::string name = path.empty() ? "." : path;
    const std::pair identity = identity_of(name);
    if (flags_.follows_links && std::ranges::count(ancestors_, identity) > 0) {
      if (!flags_.no_messages) {
        warn(FileError(name, "leads back to a directory that it is in, so it is skipped").what());
      }
      return true;
    }
    ancestors_.push_back(identity);
    const std::string prefix = path.empty() || path.ends_with('/') ? path : path + '/';
    const bool goes_on = std::ranges::all_of(entries(name), [&](const Entry& entry) {
      const std::string child = prefix + entry.name;
      return entry.is_directory ? directory(child)
                                : visitor_.search(child == "-" ? "./-" : child, true);
    });
    ancestors_.pop_back();
    return goes_on;
  }

 private:
  using Identity = std::pair<dev_t, ino_t>;

  static Identity identity_of(const std::string& path) {
    struct stat info {};
    return stat(path.c_str(), &info) == 0 ? Identity(info.st_dev, info.st_ino) : Identity();
  }

  const std::vector<Glob>& globs(bool is_directory) const {
    return is_directory ? flags_.directory_globs : flags_.file_globs;
  }

  // Leaves out devices and pipes, since reading one may never end.
  std::vector<Entry> entries(const std::string& path) const {
    std::vector<Entry> found;
    std::error_code error;
    for (fs::directory_iterator each(path, error); !error && each != fs::directory_iterator();
         each.increment(error)) {
      std::error_code unknown_type;  // Opening the file reports it.
      if (each->is_symlink(unknown_type) && !flags_.follows_links) continue;
      Entry entry{each->path().filename(), each->is_directory(unknown_type)};
      if (!entry.is_directory && !each->is_regular_file(unknown_type) && !unknown_type) continue;
      if (allows(globs(entry.is_directory), entry.name)) found.push_back(std::move(entry));
    }
    if (error) visitor_.report(FileError(path, error.value()));
    std::ranges::sort(found, {}, &Entry::name);
    return found;
  }

  const GrepFlags& flags_;
  const FileVisitor& visitor_;
  std::vector<Identity> ancestors_;
};

}  // namespace

void walk_files(std::span<const std::string> operands, const GrepFlags& flags,
                const FileVisitor& visitor) {
  Walk walk(flags, visitor);
  if (operands.empty()) flags.recursive ? walk.directory("") : walk.operand("-");
  for (const std::string& path : operands) {
    if (!walk.operand(path)) return;
  }
}

}  // namespace brzo::command
