// The methods and attributes of a Match.
#include "match.hpp"

#include "template.hpp"

namespace brzo::python {
namespace {

Pattern& pattern_in(const MatchObject& match) { return body_of<Pattern>(match.pattern); }
const nb::dict& numbers_in(const MatchObject& match) {
  return pattern_in(match).numbers[match.number];
}

// Of a group by its number or name; of the whole match if none is given.
Span span_of(MatchObject& match, nb::handle group) {
  if (!group) return match.spans()[0];
  PyObject* number = group.ptr();
  if (!PyLong_CheckExact(number) && PyIndex_Check(number) == 0)
    number = PyDict_GetItemWithError(numbers_in(match).ptr(), number);
  const auto index =
      static_cast<std::size_t>(number != nullptr ? PyNumber_AsSsize_t(number, nullptr) : -1);
  if (index < match.groups) return match.spans()[index];
  if (PyErr_Occurred() != nullptr) nb::raise_python_error();
  raise(PyExc_IndexError, "no such group");
}

nb::object text_of(const MatchObject& match, const Span& span, nb::handle absent = {}) {
  if (span == no_span) return absent ? nb::borrow(absent) : nb::none();
  return slice_of(match.string, span.start, span.end);
}

nb::object pair_of(const Span& span) {
  return tuple_of(2, [&](std::size_t at) { return integer(at == 0 ? span.start : span.end); });
}

nb::object group(nb::handle, MatchObject& match, const Arguments& arguments) {
  if (arguments.keywords != nullptr) raise(PyExc_TypeError, "group() takes no argument by name");
  const std::span<PyObject* const> wanted = arguments.positional;
  const auto one = [&](std::size_t at) {
    return text_of(match, span_of(match, wanted.empty() ? nullptr : wanted[at]));
  };
  return wanted.size() <= 1 ? one(0) : tuple_of(wanted.size(), one);
}

PyObject* item(PyObject* self, PyObject* group) {
  MatchObject& match = body_of<MatchObject>(self);
  return guarded([&] { return text_of(match, span_of(match, group)); });
}

nb::object groups(nb::handle, MatchObject& match, const Arguments& arguments) {
  const nb::handle absent = arguments.take("groups", {"default"}, 0)[0];
  return tuple_of(match.groups - 1,
                  [&](std::size_t at) { return text_of(match, match.spans()[at + 1], absent); });
}

nb::object groupdict(nb::handle, MatchObject& match, const Arguments& arguments) {
  const nb::handle absent = arguments.take("groupdict", {"default"}, 0)[0];
  nb::dict all;
  for (const auto [name, number] : numbers_in(match))
    all[name] = text_of(match, span_of(match, number), absent);
  return all;
}

nb::object start(nb::handle, MatchObject& match, const Arguments& arguments) {
  return integer(span_of(match, arguments.take("start", {"group"}, 0)[0]).start);
}

nb::object end(nb::handle, MatchObject& match, const Arguments& arguments) {
  return integer(span_of(match, arguments.take("end", {"group"}, 0)[0]).end);
}

nb::object span(nb::handle, MatchObject& match, const Arguments& arguments) {
  return pair_of(span_of(match, arguments.take("span", {"group"}, 0)[0]));
}

nb::object expand(nb::handle, MatchObject& match, const Arguments& arguments) {
  const Template pieces(match.pattern, arguments.take("expand", {"template"}, 1)[0]);
  const bool is_bytes = pattern_in(match).is_bytes();
  const std::optional<Text> buffer =
      is_bytes ? std::optional(Text(match.string, TextKind::bytes)) : std::nullopt;
  const Units units = buffer ? buffer->units() : units_of(match.string);
  return joined(is_bytes,
                [&](auto add) { pieces.expand(units, match.number, match.spans().data(), add); });
}

// 0 if no group took part.
std::size_t last_group(MatchObject& match) {
  if (match.groups == 1) return 0;
  Pattern& pattern = pattern_in(match);
  std::unique_ptr<LastGroup>& last = pattern.last_groups[match.number];
  if (!last)
    last = std::make_unique<LastGroup>(pattern.regex.patterns()[match.number],
                                       pattern.regex.options());
  if (const std::optional<std::size_t> known = last->by_spans(match.spans())) return *known;
  Text text(match.string, pattern.kind);
  const auto offset = [&](std::size_t index) {
    return text.offset_of(std::min(index, text.units().size));
  };
  const Span whole = match.spans()[0];
  return last->by_oracle(text.bytes().substr(0, offset(match.endpos)),
                         {offset(whole.start), offset(whole.end)});
}

nb::object lastindex(MatchObject& match) {
  const std::size_t last = last_group(match);
  return last != 0 ? integer(last) : nb::none();
}

nb::object lastgroup(MatchObject& match) {
  const std::size_t last = last_group(match);
  const nb::object& name = pattern_in(match).names[match.number][last];
  return name ? name : nb::none();
}

nb::object regs(MatchObject& match) {
  return tuple_of(match.groups, [&](std::size_t at) { return pair_of(match.spans()[at]); });
}

template <nb::object MatchObject::*Member>
nb::object member(MatchObject& match) {
  return match.*Member;
}

template <std::size_t MatchObject::*Member>
nb::object number(MatchObject& match) {
  return integer(match.*Member);
}

PyObject* describe_match(PyObject* self) {
  MatchObject& match = body_of<MatchObject>(self);
  return guarded([&] {
    const Span whole = match.spans()[0];
    return checked(PyUnicode_FromFormat("<brzo.Match object; span=(%zu, %zu), match=%.50R>",
                                        whole.start, whole.end, text_of(match, whole).ptr()));
  });
}

}  // namespace

void add_match(nb::module_& module) {
  using Own = MatchObject;
  static_assert(offsetof(Instance<Own>, body) + sizeof(Own) == sizeof(Instance<Own>));
  static TypeParts parts{
      .name = "brzo.Match",
      .doc =
          "One match and its groups. A group goes by its number or name, and group 0 is the match.",
      .methods = {method<Own, group>(
                      "group",
                      "group($self, /, *groups)\n--\n\n"
                      "A group's text, or None if it took no part; for several groups, a tuple."),
                  method<Own, groups>(
                      "groups",
                      "groups($self, /, default=None)\n--\n\n"
                      "The text of each group from 1 on, or the default if it took no part."),
                  method<Own, groupdict>("groupdict",
                                         "groupdict($self, /, default=None)\n--\n\n"
                                         "The same for the named groups, by name."),
                  method<Own, start>("start",
                                     "start($self, group=0, /)\n--\n\n"
                                     "The index at which a group starts, or -1."),
                  method<Own, end>("end",
                                   "end($self, group=0, /)\n--\n\n"
                                   "The index at which a group ends, or -1."),
                  method<Own, span>("span",
                                    "span($self, group=0, /)\n--\n\nA group's start and end."),
                  method<Own, expand>(
                      "expand",
                      "expand($self, /, template)\n--\n\n"
                      "A template, as sub() takes it, filled in with these groups.")},
      .properties = {property<Own, member<&Own::pattern>>("re", "The Pattern that found it."),
                     property<Own, member<&Own::string>>("string", "What was searched."),
                     property<Own, number<&Own::pos>>("pos",
                                                      "The index at which the search began."),
                     property<Own, number<&Own::endpos>>("endpos",
                                                         "The index that it took for the end."),
                     property<Own, number<&Own::number>>(
                         "pattern_index", "Which pattern of many() matched; else 0."),
                     property<Own, lastindex>("lastindex",
                                              "The number of the group that closed last, or None."),
                     property<Own, lastgroup>("lastgroup", "The name of that group, or None."),
                     property<Own, regs>("regs", "The span of each group, from 0.")},
      .slots = {slot(Py_mp_subscript, item), slot(Py_tp_repr, describe_match)},
      .item_size = sizeof(Span)};
  add_value_methods(parts.methods);
  add_type<Own>(module, parts);
}

}  // namespace brzo::python
