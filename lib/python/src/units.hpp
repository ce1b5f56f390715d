// Strings as Python stores them, and cutting and joining those.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstring>

#include "glue.hpp"

namespace brzo::python {

// Some characters of a str, each of 1, 2 or 4 bytes; or some bytes.
struct Units {
  const void* data = nullptr;
  std::size_t size = 0, width = 1;

  // It is cut to fit, since a buffer may have shrunk since it was searched.
  Units part(std::size_t start, std::size_t end) const {
    end = std::min(end, size);
    start = std::min(start, end);
    return {static_cast<const char*>(data) + start * width, end - start, width};
  }
  // Calls `use` with a span of the right type.
  template <class Use>
  auto with_span(Use use) const {
    if (width == 1) return use(std::span(static_cast<const Py_UCS1*>(data), size));
    if (width == 2) return use(std::span(static_cast<const Py_UCS2*>(data), size));
    return use(std::span(static_cast<const Py_UCS4*>(data), size));
  }
};

// Of a str or a bytes.
inline Units units_of(nb::handle string) {
  PyObject* const own = string.ptr();
  if (PyBytes_Check(own))
    return {PyBytes_AS_STRING(own), static_cast<std::size_t>(PyBytes_GET_SIZE(own))};
#if PY_VERSION_HEX < 0x030C0000
  if (PyUnicode_READY(own) != 0) nb::raise_python_error();
#endif
  return {PyUnicode_DATA(own), static_cast<std::size_t>(PyUnicode_GET_LENGTH(own)),
          PyUnicode_KIND(own)};
}

inline nb::object string_of(const Units& units, bool is_bytes) {
  const auto size = static_cast<Py_ssize_t>(units.size);
  return checked(is_bytes
                     ? PyBytes_FromStringAndSize(static_cast<const char*>(units.data), size)
                     : PyUnicode_FromKindAndData(static_cast<int>(units.width), units.data, size));
}

// `for_each(add)` calls `add` with each piece in turn. It is run twice, to measure and to copy.
template <class ForEach>
nb::object joined(bool is_bytes, ForEach for_each) {
  Units all;
  for_each([&](const Units& piece) {
    all.size += piece.size;
    all.width = std::max(all.width, piece.width);
  });
  boost::container::small_vector<Py_UCS4, 256> room((all.size * all.width + 3) / 4,
                                                    boost::container::default_init);
  all.data = room.data();
  all.with_span([&]<class Unit>(std::span<const Unit>) {
    Unit* out = reinterpret_cast<Unit*>(room.data());
    for_each([&](const Units& piece) {
      if (piece.size == 0) return;
      if (piece.width == sizeof(Unit)) {
        std::memcpy(out, piece.data, piece.size * sizeof(Unit));
      } else {
        piece.with_span([&](auto narrow) { std::ranges::copy(narrow, out); });
      }
      out += piece.size;
    });
  });
  return string_of(all, is_bytes);
}

}  // namespace brzo::python
