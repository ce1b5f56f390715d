// Calls and conditionals as plainer things.
//
// `(a|b)(?1)` is `(a|b)(?:a|b)`, and `(?(?=c)a|b)` is `(?=c)a|(?!c)b`.
//
// The groups inside a call that does not capture are seen only by the references inside it. So
// `((a)\2)(?1)` is `((a)\2)(a)\3`, where 3 is a number that no other group has.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::rewrite {

// It keeps every group, even in a negative lookaround. Those that it adds come after the tree's
// own.
syntax::Tree without_calls(const syntax::Tree& tree);

}  // namespace brzo::rewrite
