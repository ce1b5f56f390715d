// Harper's standard form, in which a backtracker needs no progress check.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::oracle {

// δ(r) | r⁻, where δ(r) matches the empty string just where r does, and r⁻ is r without it. δ(r)
// is ε or ∅ unless it depends on assertions or lookarounds. No unbounded repeat has a nullable
// body, except inside an atomic group.
syntax::Tree standard_form(const syntax::Tree& tree);

}  // namespace brzo::oracle
