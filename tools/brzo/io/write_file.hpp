// Giving a file new contents, and changing nothing else about it.
#pragma once

#include <string>
#include <string_view>

namespace brzo::command {

// Links are followed, dangling ones too. A regular file is replaced by rename, so that a failure
// leaves the old one whole, and is on the disk when this returns. Throws `FileError`.
void write_file(const std::string& path, std::string_view bytes);

}  // namespace brzo::command
