// The C interface: columns.
#include <brzo/column.hpp>
#include <vector>

#include "api/c/guard.hpp"

namespace {
using namespace brzo;
using namespace brzo::c;

template <class Offset>
Column packed_column(const brzo_column& own, const Offset* offsets) {
  return {view(own.buffer, own.length), items(offsets, own.rows + 1)};
}

int write_column_bits(decltype(&contains) call, const brzo_regex* regex, const brzo_column* column,
                      std::uint8_t* bits) {
  return guarded([&] {
    const brzo_column& own = given(column);
    if ((own.offsets32 != nullptr) + (own.offsets64 != nullptr) + (own.views != nullptr) != 1 &&
        own.rows > 0)
      refuse("a brzo_column has just one of offsets32, offsets64 and views");
    std::vector<std::string_view> views;
    for (const brzo_view& each : items(own.views, own.views != nullptr ? own.rows : 0))
      views.push_back(view(each.text, each.length));
    call(given(regex),
         own.offsets32 != nullptr   ? packed_column(own, own.offsets32)
         : own.offsets64 != nullptr ? packed_column(own, own.offsets64)
                                    : Column(views),
         items(bits, (own.rows + 7) / 8));
    return 0;
  });
}

}  // namespace

int brzo_column_contains(const brzo_regex* regex, const brzo_column* column, uint8_t* bits) {
  return write_column_bits(contains, regex, column, bits);
}

int brzo_column_full_match(const brzo_regex* regex, const brzo_column* column, uint8_t* bits) {
  return write_column_bits(full_match, regex, column, bits);
}
