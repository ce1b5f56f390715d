// One thing to try: patterns, how to compile them, and a text.
#pragma once

#include <brzo/brzo.hpp>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "api/tuned.hpp"

namespace brzo::test {

struct Case {
  std::vector<std::string> patterns{};
  Options options{};
  std::string text{};
  plan::Tuning tuning{};

  Regex compile() const { return detail::compile_tuned(patterns, options, tuning); }
};

// Says what is wrong, or gives the empty string.
using Fault = std::string;
using Property = std::function<Fault(const Case&)>;

// As a C++ string literal.
std::string quote(std::string_view text);
// All that is needed to try it again; settings only where they are not the default.
std::string describe(const Case& subject);

// The property's fault, where an exception is one too.
Fault fault_of(const Case& subject, const Property& property);
// A case with less in it, whose patterns parse, and which still breaks the property.
Case shrink(Case subject, const Property& property);

}  // namespace brzo::test
