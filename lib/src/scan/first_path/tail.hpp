// What is known of the end of a program, while the steps before it are still being made.
#pragma once

#include "scan/first_path/sets.hpp"

namespace brzo::scan::first_path {

// What may lie on the two sides of a place inside the text, and so not at a `^` or `$`.
struct Sides {
  Bytes before = ~Bytes::only(edge), after = ~Bytes::only(edge);

  Sides operator|(const Sides& other) const { return {before | other.before, after | other.after}; }
  Sides operator&(const Sides& other) const {
    if (!before.meets(other.before) || !after.meets(other.after)) return {{}, {}};
    return {before & other.before, after & other.after};
  }
};

// The steps from some point to the end. Its first step is a draft, which may yet gain a front part.
struct Tail {
  Step draft{};
  Bytes after = Bytes::all();  // What lies after any place where it matches.
  Sides inside{};
  bool is_sure = false;  // It matches everywhere, so nothing before it is ever gone back to.
};

}  // namespace brzo::scan::first_path
