// The release that these headers belong to.
#pragma once

#include <string_view>

namespace brzo {

/// Major, minor and patch number. The build reads the project's version from this line.
inline constexpr std::string_view version = "1.2.0";

}  // namespace brzo
