// Making a Pattern, its attributes, and the methods that find one match.
#include "pattern.hpp"

#include "api/shared_regex.hpp"
#include "match.hpp"

namespace brzo::python {
namespace {

using Find = std::optional<Captures> (*)(const Regex&, std::string_view text, std::size_t from);

std::optional<Captures> anywhere(const Regex& regex, std::string_view text, std::size_t from) {
  return regex.captures(text, from);
}

std::optional<Captures> at_start(const Regex& regex, std::string_view text, std::size_t from) {
  return regex.captures_at(text, from);
}

std::optional<Captures> whole(const Regex& regex, std::string_view text, std::size_t from) {
  if (from == 0 || regex.patterns().empty()) return regex.full_captures(text);
  std::optional<Captures> found(std::in_place, detail::Uninitialised{});
  if (detail::Access::shared(regex)->to_end().match_from(text, from, &*found).start ==
      search::nowhere)
    found.reset();
  return found;
}

// A lexer's calls have a long text before them, but read little of it. So a call from inside the
// text keeps the GIL, unless the last such call went far.
template <Find How>
nb::object find_one(const char* name, nb::handle self, Pattern& pattern,
                    const Arguments& arguments) {
  const auto [string, pos, endpos] = arguments.take(name, {"string", "pos", "endpos"}, 1);
  Text text(string, pattern.kind);
  Window window(text, pos, endpos);
  if (window.pos > window.endpos) return nb::none();
  const std::size_t left = window.bytes.size() - window.from;
  const std::optional<Captures> found = [&] {
    const Unlocked unlocked(window.from == 0 || pattern.went_far ? left : 0);
    return How(pattern.regex, window.bytes, window.from);
  }();
  if (window.from > 0 && left >= Unlocked::long_text)
    pattern.went_far =
        found ? (*found)[0]->end - window.from >= Unlocked::long_text : How == anywhere;
  return found ? make_match(self, string, window, *found) : nb::none();
}

nb::object search(nb::handle self, Pattern& pattern, const Arguments& arguments) {
  return find_one<anywhere>("search", self, pattern, arguments);
}

nb::object match(nb::handle self, Pattern& pattern, const Arguments& arguments) {
  return find_one<at_start>("match", self, pattern, arguments);
}

nb::object fullmatch(nb::handle self, Pattern& pattern, const Arguments& arguments) {
  return find_one<whole>("fullmatch", self, pattern, arguments);
}

nb::object matching_patterns(nb::handle, Pattern& pattern, const Arguments& arguments) {
  const Text text(arguments.take("matching_patterns", {"string"}, 1)[0], pattern.kind);
  const std::vector<std::size_t> numbers = [&] {
    const Unlocked unlocked(text.bytes().size());
    return pattern.regex.matching_patterns(text.bytes());
  }();
  nb::list list;
  for (const std::size_t number : numbers) list.append(integer(number));
  return list;
}

nb::object source(Pattern& pattern) { return pattern.source; }
nb::object flags(Pattern& pattern) { return checked(PyLong_FromLong(pattern.flags)); }
nb::object groups(Pattern& pattern) { return integer(pattern.most_groups - 1); }

nb::object groupindex(Pattern& pattern) {
  const nb::dict numbers = pattern.numbers.size() == 1 ? pattern.numbers[0] : nb::dict();
  return checked(PyDictProxy_New(numbers.ptr()));
}

nb::object groups_by_pattern(Pattern& pattern) {
  nb::list all;
  for (std::size_t at = 0; at < pattern.numbers.size(); ++at) {
    all.append(nb::make_tuple(pattern.regex.group_names(at).size() - 1,
                              checked(PyDictProxy_New(pattern.numbers[at].ptr()))));
  }
  return all;
}

Py_hash_t hash(PyObject* self) {
  const Pattern& pattern = body_of<Pattern>(self);
  return (PyObject_Hash(pattern.source.ptr()) ^ pattern.flags) & PY_SSIZE_T_MAX;
}

PyObject* compare(PyObject* self, PyObject* other, int relation) {
  if (Py_TYPE(other) != Pattern::type || (relation != Py_EQ && relation != Py_NE))
    Py_RETURN_NOTIMPLEMENTED;
  const Pattern& one = body_of<Pattern>(self);
  const Pattern& two = body_of<Pattern>(other);
  if (one.flags != two.flags || one.is_bytes() != two.is_bytes())
    return PyBool_FromLong(relation == Py_NE ? 1 : 0);
  return PyObject_RichCompare(one.source.ptr(), two.source.ptr(), relation);
}

PyObject* describe(PyObject* self) {
  return guarded([&] { return package_part("brzo._compiler", "describe")(nb::handle(self)); });
}

// `spellings` are the patterns of `source` as the engine is to read them, flags included. If it
// cannot, the result is the error's four parts.
nb::object make_pattern(nb::object source, long flags, const nb::list& spellings, bool is_bytes,
                        bool takes_surrogates) {
  std::vector<std::string> patterns;
  for (const nb::handle each : spellings)
    patterns.emplace_back(Text(each, TextKind::bytes).bytes());
  const Options options{.syntax = Syntax::python, .unicode = !is_bytes};
  const bool is_list = PyTuple_Check(source.ptr());
  const std::variant<Regex, Error> compiled = [&] {
    const nb::gil_scoped_release unlocked;
    return is_list ? Regex::try_many(patterns, options)
                   : Regex::try_compile(patterns.at(0), options);
  }();
  if (const Error* const error = std::get_if<Error>(&compiled)) {
    const std::string_view message = error->what();
    return nb::make_tuple(error->kind() == Error::Kind::syntax,
                          nb::bytes(message.data(), message.size()), error->offset(),
                          error->pattern() ? integer(*error->pattern()) : nb::none());
  }
  Pattern pattern{std::get<Regex>(compiled), std::move(source), flags,
                  is_bytes           ? TextKind::bytes
                  : takes_surrogates ? TextKind::any_str
                                     : TextKind::str_without_surrogates};
  for (std::size_t at = 0; at < patterns.size(); ++at) {
    const std::span<const std::string> names = pattern.regex.group_names(at);
    pattern.most_groups = std::max(pattern.most_groups, names.size());
    const nb::dict& numbers = pattern.numbers.emplace_back();
    std::vector<nb::object>& own = pattern.names.emplace_back(names.size());
    for (std::size_t group = 1; group < names.size(); ++group) {
      if (names[group].empty()) continue;
      own[group] = checked(PyUnicode_InternFromString(names[group].c_str()));
      numbers[own[group]] = group;
    }
  }
  pattern.last_groups.resize(patterns.size());
  return make_instance(std::move(pattern));
}

}  // namespace

Pattern& pattern_of(nb::handle object) {
  if (Py_TYPE(object.ptr()) != Pattern::type) raise(PyExc_TypeError, "expected a brzo.Pattern");
  return body_of<Pattern>(object);
}

void add_pattern(nb::module_& module) {
  static TypeParts parts{
      .name = "brzo.Pattern",
      .doc = "A compiled pattern, from compile() or many(). Threads may share it.",
      .methods =
          {method<Pattern, search>("search",
                                   "search($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n"
                                   "The first match in the string, or None."),
           method<Pattern, match>("match",
                                  "match($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n"
                                  "The match that starts at pos, or None."),
           method<Pattern, fullmatch>(
               "fullmatch",
               "fullmatch($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n"
               "The match that runs from pos to endpos, or None."),
           method<Pattern, findall>("findall",
                                    "findall($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n"
                                    "A list with an item for each match: its text, its one group, "
                                    "or a tuple of its groups."),
           method<Pattern, finditer>("finditer",
                                     "finditer($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n"
                                     "An iterator that gives a Match for each match."),
           method<Pattern, finditer>(
               "scanner",
               "scanner($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n"
               "An object whose match() and search() go on from the end of the last match."),
           method<Pattern, split>(
               "split",
               "split($self, /, string, maxsplit=0)\n--\n\n"
               "The pieces between matches, with the groups of each match between them."),
           method<Pattern, sub>("sub",
                                "sub($self, /, repl, string, count=0)\n--\n\n"
                                "The string with each match replaced, by a template or by what a "
                                "function makes of its Match."),
           method<Pattern, subn>("subn",
                                 "subn($self, /, repl, string, count=0)\n--\n\n"
                                 "What sub() gives, and the number of matches that it replaced."),
           method<Pattern, matching_patterns>(
               "matching_patterns",
               "matching_patterns($self, /, string)\n--\n\n"
               "The indexes of all the patterns of many() that match somewhere, in order.")},
      .properties =
          {property<Pattern, source>("pattern", "What it was compiled from; for many(), a tuple."),
           property<Pattern, flags>("flags", "Its flags, with those that the pattern starts with."),
           property<Pattern, groups>("groups",
                                     "The number of groups; for many(), the most in any pattern."),
           property<Pattern, groupindex>(
               "groupindex", "The number of each named group; empty for several patterns."),
           property<Pattern, groups_by_pattern>("_groups_by_pattern", nullptr)},
      .slots = {slot(Py_tp_hash, hash), slot(Py_tp_richcompare, compare),
                slot(Py_tp_repr, describe)}};
  add_value_methods(parts.methods);
  add_type<Pattern>(module, parts);
  module.def("make_pattern", make_pattern);
}

}  // namespace brzo::python
