// brzo._native: the part of the package that is C++.
#include <brzo/version.hpp>

#include "columns.hpp"
#include "match.hpp"

NB_MODULE(_native, module) {
  using namespace brzo::python;
  // A column that is still alive when Python exits is no fault.
  nb::set_leak_warnings(false);
  module.attr("version") = brzo::version.data();
  module.def("characters_counted", [] { return characters_counted(); });
  add_pattern(module);
  add_match(module);
  add_scanner(module);
  add_columns(module);
}
