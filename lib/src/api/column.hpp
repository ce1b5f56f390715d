// What all calls on a column are made of, those of the Python module too.
#pragma once

#include "api/shared_regex.hpp"
#include "search/rows.hpp"

namespace brzo::detail {

// As search::visit_candidate_rows, for any layout.
template <class Visit>
void visit_candidate_rows(const Regex& regex, const Column& column, search::Want want,
                          Visit visit) {
  Access::with_layout(column, [&](auto... layout) {
    search::visit_candidate_rows(*Access::shared(regex), layout..., want, visit);
  });
}

}  // namespace brzo::detail
