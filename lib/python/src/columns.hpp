// The calls of brzo.columns.
#pragma once

#include "glue.hpp"

namespace brzo::python {

void add_columns(nb::module_& module);

}  // namespace brzo::python
