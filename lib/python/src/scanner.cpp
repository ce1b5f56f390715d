// What `finditer` and `scanner` give: a search that goes on from the end of its last match.
#include "match.hpp"

namespace brzo::python {
namespace {

struct Scanner {
  static inline PyTypeObject* type = nullptr;
  std::array<nb::handle, 2> held() const { return text.held(); }

  // The next match that starts at `place` or later.
  const Captures* search(const Regex& regex) {
    if (matches) {
      ++*next;
    } else {
      next = matches.emplace(regex.captures_all(window.bytes, place)).begin();
      // That gives the empty match again.
      if (was_empty) ++*next;
    }
    return *next != matches->end() ? &**next : nullptr;
  }

  // The one that starts there.
  const Captures* match(const Regex& regex) {
    if (was_empty) {
      const Captures* const found = search(regex);
      return found != nullptr && (*found)[0]->start == place ? found : nullptr;
    }
    next.reset();
    matches.reset();
    last = regex.captures_at(window.bytes, place);
    return last ? &*last : nullptr;
  }

  nb::object pattern;
  Text text;
  Window window;
  std::size_t place = window.from;
  bool is_done = window.pos > window.endpos;
  bool was_empty = false, went_far = true, is_running = false;
  std::optional<CapturesRange> matches{};
  std::optional<CapturesRange::iterator> next{};
  std::optional<Captures> last{};
};

// Null at the end.
template <const Captures* (Scanner::*Find)(const Regex&)>
nb::object step(Scanner& scanner) {
  if (scanner.is_running) raise(PyExc_ValueError, "another thread is using this iterator");
  if (scanner.is_done) return {};
  // If the search fails, as for lack of memory, there is no going on.
  scanner.is_running = scanner.is_done = true;
  const auto stop = [](Scanner* own) { own->is_running = false; };
  const std::unique_ptr<Scanner, decltype(stop)> running(&scanner, stop);
  const Captures* const found = [&] {
    const Unlocked unlocked(scanner.went_far ? scanner.window.bytes.size() - scanner.place : 0);
    return (scanner.*Find)(body_of<Pattern>(scanner.pattern).regex);
  }();
  if (found == nullptr) return {};
  const Span whole = *(*found)[0];
  scanner.went_far = whole.end - std::exchange(scanner.place, whole.end) >= Unlocked::long_text;
  scanner.was_empty = whole.size() == 0;
  scanner.is_done = false;
  return make_match(scanner.pattern, scanner.text.object(), scanner.window, *found);
}

template <const Captures* (Scanner::*Find)(const Regex&)>
nb::object step_or_none(nb::handle, Scanner& scanner, const Arguments& arguments) {
  if (!arguments.positional.empty() || arguments.keywords != nullptr)
    raise(PyExc_TypeError, "a scanner's match() and search() take no arguments");
  const nb::object match = step<Find>(scanner);
  return match ? match : nb::none();
}

PyObject* next_match(PyObject* self) {
  return guarded([&] { return step<&Scanner::search>(body_of<Scanner>(self)); });
}

nb::object pattern_in(Scanner& scanner) { return scanner.pattern; }

}  // namespace

nb::object finditer(nb::handle self, Pattern& pattern, const Arguments& arguments) {
  const auto [string, pos, endpos] = arguments.take("finditer", {"string", "pos", "endpos"}, 1);
  Text text(string, pattern.kind);
  const Window window(text, pos, endpos);
  nb::object scanner = make_instance(Scanner{nb::borrow(self), std::move(text), window});
  watch_for_cycles(scanner, string);
  return scanner;
}

void add_scanner(nb::module_& module) {
  static TypeParts parts{
      .name = "brzo._native.Matches",
      .doc = "An iterator over matches. It holds a buffer that it searches until it is dropped.",
      .methods =
          {method<Scanner, step_or_none<&Scanner::search>>(
               "search", "search($self, /)\n--\n\nThe next match, or None."),
           method<Scanner, step_or_none<&Scanner::match>>(
               "match",
               "match($self, /)\n--\n\nThe match that starts where the last ended, or None.")},
      .properties = {property<Scanner, pattern_in>("pattern", "The Pattern that it searches for.")},
      .slots = {slot(Py_tp_iter, PyObject_SelfIter), slot(Py_tp_iternext, next_match)}};
  add_type<Scanner>(module, parts);
}

}  // namespace brzo::python
