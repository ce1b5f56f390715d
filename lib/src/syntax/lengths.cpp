// From the leaves up. What is not known errs towards "any length, in any order".
#include "syntax/lengths.hpp"

#include <algorithm>

namespace brzo::syntax {
namespace {

constexpr Lengths anything{0, unbounded, false, false};

std::uint32_t capped(std::uint64_t length) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(length, unbounded));
}

Lengths followed(const Lengths& head, const Lengths& tail) {
  return {capped(std::uint64_t{head.least} + tail.least),
          capped(std::uint64_t{head.most} + tail.most), head.empty_last && tail.empty_last,
          head.always_empty && tail.always_empty};
}

Lengths either(const Lengths& first, const Lengths& second) {
  return {std::min(first.least, second.least), std::max(first.most, second.most),
          first.empty_last && second.empty_last && (first.least > 0 || second.most == 0),
          first.always_empty || second.always_empty};
}

Lengths repeated(const Lengths& body, const Node& node) {
  const bool exits_first = node.lazy && node.min < node.max && body.most > 0;
  return {capped(std::uint64_t{body.least} * node.min), capped(std::uint64_t{body.most} * node.max),
          body.empty_last && !exits_first, body.always_empty || node.min == 0};
}

}  // namespace

Lengths LengthsOf::operator[](NodeId id) {
  while (known_.size() <= static_cast<std::size_t>(id)) {
    const Node& node = tree_.nodes[known_.size()];
    Lengths own = of(node);
    own.refers = node.refers();
    for (const NodeId child : tree_.children(node))
      own.refers |= known_[static_cast<std::size_t>(child)].refers;
    // Two empty paths may set different groups, and so lead a reference to different lengths.
    if (own.refers && (node.kind == Kind::concat || node.max > 1)) own.empty_last = false;
    own.empty_last = own.empty_last || own.least > 0 || own.most == 0;
    if (node.kind == Kind::group) {
      groups_.resize(std::max<std::size_t>(groups_.size(), node.value + 1));
      groups_[node.value].push_back(static_cast<NodeId>(known_.size()));
    }
    known_.push_back(own);
  }
  return known_[static_cast<std::size_t>(id)];
}

Lengths LengthsOf::of_group(std::uint32_t number) const {
  if (number >= groups_.size() || groups_[number].size() != 1) return anything;
  return known_[static_cast<std::size_t>(groups_[number][0])];
}

Lengths LengthsOf::of(const Node& node) const {
  const auto child = [&](std::size_t number) {
    return known_[static_cast<std::size_t>(tree_.children(node)[number])];
  };
  switch (node.kind) {
    case Kind::epsilon:
    case Kind::tag:
      return {};
    case Kind::set:
      return {1, 1, true, false};
    case Kind::assertion:
    case Kind::look:
    case Kind::took_part:
      return {.always_empty = false};
    case Kind::concat:
    case Kind::alternate: {
      Lengths all = child(0);
      for (std::size_t at = 1; at < node.child_count; ++at)
        all = node.kind == Kind::concat ? followed(all, child(at)) : either(all, child(at));
      return all;
    }
    case Kind::repeat:
      return repeated(child(0), node);
    case Kind::group:
      return child(0);
    case Kind::atomic:
    case Kind::reference: {
      const Lengths all = node.kind == Kind::atomic ? child(0) : of_group(node.value);
      return {all.least, all.most, true, false};
    }
    case Kind::conditional: {
      const Lengths all = either(followed(child(0), child(1)), child(2));
      return {all.least, all.most, child(1).empty_last && child(2).empty_last, false};
    }
    case Kind::call:
      return of_group(node.value);
    case Kind::intersect:
      return {child(0).least, child(0).most, true, false};
    case Kind::complement:
      break;
  }
  return {0, unbounded, true, false};
}

}  // namespace brzo::syntax
