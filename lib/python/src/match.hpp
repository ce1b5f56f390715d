// brzo.Match: the spans of one match, as indexes, and the string that they lie in.
#pragma once

#include "pattern.hpp"

namespace brzo::python {

// Its spans follow it, as the items of its type.
struct MatchObject {
  static inline PyTypeObject* type = nullptr;
  std::array<nb::handle, 1> held() const { return {string}; }

  std::span<Span> spans() { return {reinterpret_cast<Span*>(this + 1), groups}; }

  nb::object pattern, string;
  std::size_t pos, endpos;
  std::size_t number, groups;  // Which pattern of `many` matched, and its groups with group 0.
};

inline constexpr Span no_span{Window::unset, Window::unset};

inline Span indexes_of(std::optional<Span> offsets, Window& window) {
  if (!offsets) return no_span;
  const std::size_t start = window.index_at(offsets->start);
  return {start, window.index_at(offsets->end)};
}

// `span_of(group)` gives indexes.
template <class SpanOf>
nb::object make_match(nb::handle pattern, nb::handle string, const Window& window,
                      std::size_t number, std::size_t groups, SpanOf span_of) {
  nb::object match = make_instance(MatchObject{nb::borrow(pattern), nb::borrow(string), window.pos,
                                               window.endpos, number, groups},
                                   groups);
  const std::span<Span> spans = body_of<MatchObject>(match).spans();
  for (std::size_t group = 0; group < groups; ++group)
    std::construct_at(&spans[group], span_of(group));
  watch_for_cycles(match, string);
  return match;
}

inline nb::object make_match(nb::handle pattern, nb::handle string, Window& window,
                             const Captures& found) {
  return make_match(pattern, string, window, found.pattern(), found.size(),
                    [&](std::size_t group) { return indexes_of(found[group], window); });
}

void add_match(nb::module_& module);

}  // namespace brzo::python
