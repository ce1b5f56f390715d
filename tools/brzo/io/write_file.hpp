// Giving a file new contents, and changing nothing else about it.
#pragma once

#include <string>
#include <string_view>

namespace brzo::command {

// Links are followed, dangling ones too. A regular file is replaced by rename, so that a failure
// leaves the old one whole, and is on the disk when this returns. Throws `FileError`.
//
// The owner, group, permissions and extended attributes stay, and other hard links keep the old
// contents. A file whose owner or group cannot be given to a new one is overwritten in place. A
// device or a pipe is written to, and a file that is already open, such as /dev/stdout, is added
// to.
void write_file(const std::string& path, std::string_view bytes);

}  // namespace brzo::command
