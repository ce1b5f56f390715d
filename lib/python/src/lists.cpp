// findall, split and sub. Each first finds all its matches, for which it needs no GIL, and then
// makes its objects.
#include "template.hpp"

namespace brzo::python {
namespace {

class AllMatches {
 public:
  // It takes `most` at most, where 0 is no limit.
  AllMatches(const Pattern& pattern, Window& window, bool with_groups, Py_ssize_t most = 0)
      : stride_(with_groups ? pattern.most_groups : 1) {
    if (window.pos > window.endpos || most < 0) return;
    const Unlocked unlocked(window.bytes.size() - window.from);
    const bool is_list = pattern.numbers.size() > 1;
    const auto is_last = [&](std::size_t number) {
      if (is_list) patterns_.push_back(number);
      return ++size_ == static_cast<std::size_t>(most);
    };
    if (stride_ == 1) {
      for (const Match& match : pattern.regex.find_all(window.bytes, window.from)) {
        spans_.push_back(indexes_of(Span{match.start, match.end}, window));
        if (is_last(match.pattern)) break;
      }
      return;
    }
    for (const Captures& found : pattern.regex.captures_all(window.bytes, window.from)) {
      for (std::size_t group = 0; group < stride_; ++group)
        spans_.push_back(indexes_of(found[group], window));
      if (is_last(found.pattern())) break;
    }
  }

  std::size_t size() const { return size_; }
  // The indexes of a match's groups, from 0.
  const Span* operator[](std::size_t match) const { return &spans_[match * stride_]; }
  std::size_t pattern(std::size_t match) const { return patterns_.empty() ? 0 : patterns_[match]; }

 private:
  std::size_t stride_, size_ = 0;
  boost::container::small_vector<Span, 64> spans_;
  std::vector<std::size_t> patterns_;
};

std::size_t groups_of(const Pattern& pattern, const AllMatches& all, std::size_t match) {
  return pattern.names[all.pattern(match)].size();
}

void append(const nb::list& list, const nb::object& item) {
  if (PyList_Append(list.ptr(), item.ptr()) != 0) nb::raise_python_error();
}

// The text, with what `replace(match, add)` adds in place of each match.
template <class Replace>
nb::object replaced(const Text& text, bool is_bytes, const AllMatches& all, Replace replace) {
  if (all.size() == 0) return text.slice(0, text.units().size);
  return joined(is_bytes, [&](auto add) {
    std::size_t done = 0;
    for (std::size_t match = 0; match < all.size(); ++match) {
      add(text.units().part(done, all[match]->start));
      replace(match, add);
      done = all[match]->end;
    }
    add(text.units().part(done, text.units().size));
  });
}

std::pair<nb::object, std::size_t> substitute(const char* name, nb::handle self,
                                              const Pattern& pattern, const Arguments& arguments) {
  const auto [repl, string, count] = arguments.take(name, {"repl", "string", "count"}, 2);
  Text text(string, pattern.kind);
  Window window(text, {}, {});
  if (PyCallable_Check(repl.ptr()) == 0) {
    const Template pieces(self, repl);
    const AllMatches all(pattern, window, pieces.has_groups(), index_of(count, 0));
    const auto expand = [&](std::size_t match, auto add) {
      pieces.expand(text.units(), all.pattern(match), all[match], add);
    };
    return {replaced(text, pattern.is_bytes(), all, expand), all.size()};
  }
  const AllMatches all(pattern, window, true, index_of(count, 0));
  std::vector<nb::object> results(all.size());
  for (std::size_t at = 0; at < all.size(); ++at) {
    const nb::object match =
        make_match(self, string, window, all.pattern(at), groups_of(pattern, all, at),
                   [&](std::size_t group) { return all[at][group]; });
    const nb::object result = checked(PyObject_CallOneArg(repl.ptr(), match.ptr()));
    if (!result.is_none()) results[at] = replacement_of(result, pattern.is_bytes());
  }
  const auto insert = [&](std::size_t match, auto add) {
    if (results[match]) add(units_of(results[match]));
  };
  return {replaced(text, pattern.is_bytes(), all, insert), all.size()};
}

}  // namespace

nb::object findall(nb::handle, Pattern& pattern, const Arguments& arguments) {
  const auto [string, pos, endpos] = arguments.take("findall", {"string", "pos", "endpos"}, 1);
  Text text(string, pattern.kind);
  Window window(text, pos, endpos);
  const AllMatches all(pattern, window, true);
  nb::list list;
  for (std::size_t match = 0; match < all.size(); ++match) {
    const std::size_t groups = groups_of(pattern, all, match) - 1;
    const auto item = [&](std::size_t at) {
      const Span& span = all[match][groups == 0 ? 0 : at + 1];
      return span == no_span ? text.slice(0, 0) : text.slice(span.start, span.end);
    };
    append(list, groups <= 1 ? item(0) : tuple_of(groups, item));
  }
  return list;
}

nb::object split(nb::handle, Pattern& pattern, const Arguments& arguments) {
  const auto [string, most] = arguments.take("split", {"string", "maxsplit"}, 1);
  Text text(string, pattern.kind);
  Window window(text, {}, {});
  const AllMatches all(pattern, window, true, index_of(most, 0));
  nb::list list;
  std::size_t done = 0;
  for (std::size_t match = 0; match < all.size(); ++match) {
    append(list, text.slice(done, all[match]->start));
    for (const Span& span : std::span(all[match], groups_of(pattern, all, match)).subspan(1))
      append(list, span == no_span ? nb::none() : text.slice(span.start, span.end));
    done = all[match]->end;
  }
  append(list, text.slice(done, text.units().size));
  return list;
}

nb::object sub(nb::handle self, Pattern& pattern, const Arguments& arguments) {
  return substitute("sub", self, pattern, arguments).first;
}

nb::object subn(nb::handle self, Pattern& pattern, const Arguments& arguments) {
  const auto [text, count] = substitute("subn", self, pattern, arguments);
  return nb::make_tuple(text, count);
}

}  // namespace brzo::python
