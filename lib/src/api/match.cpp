// Looking up a group by its name.
#include <algorithm>
#include <brzo/match.hpp>

#include "api/access.hpp"

namespace brzo {

std::optional<Span> Captures::operator[](std::string_view name) const {
  if (!names_ || name.empty()) return std::nullopt;
  const auto& names = names_->names;
  return (*this)[static_cast<std::size_t>(std::ranges::find(names, name) - names.begin())];
}

}  // namespace brzo
