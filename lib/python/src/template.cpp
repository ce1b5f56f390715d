// From the tuple that Python's side makes of a template, to its pieces.
#include "template.hpp"

namespace brzo::python {

nb::object replacement_of(nb::handle object, bool is_bytes) {
  PyObject* const own = object.ptr();
  if (is_bytes ? PyObject_CheckBuffer(own) == 0 : !PyUnicode_Check(own)) {
    raise(PyExc_TypeError, std::string("the replacement must be ") +
                               (is_bytes ? "bytes" : "a str") + ", as the pattern is, and not '" +
                               Py_TYPE(own)->tp_name + "'");
  }
  return slice_of(object, 0, PY_SSIZE_T_MAX);
}

Template::Template(nb::handle pattern, nb::handle source) {
  const nb::object whole = replacement_of(source, body_of<Pattern>(pattern).is_bytes());
  if (units_of(whole).with_span(
          [](auto all) { return std::ranges::find(all, '\\') == all.end(); })) {
    pieces_.push_back({whole, units_of(whole)});
    return;
  }
  // Importing may let another thread in, so no guard of a static may be held while it runs.
  static nb::handle parse;
  if (!parse) parse = package_part("brzo._template", "parse").release();
  for (const nb::handle each : nb::tuple(parse(pattern, whole))) {
    if (!PyTuple_Check(each.ptr())) {
      pieces_.push_back({nb::borrow(each), units_of(each)});
      continue;
    }
    pieces_.push_back({{}, {}, groups_.size()});
    for (const nb::handle number : nb::borrow<nb::tuple>(each)) {
      groups_.push_back(static_cast<std::size_t>(index_of(number, 0)));
      has_groups_ = has_groups_ || groups_.back() != 0;
    }
  }
}

void Template::encode(std::size_t padding) {
  for (Piece& piece : pieces_) {
    if (!piece.literal) continue;
    if (PyUnicode_Check(piece.literal.ptr()))
      piece.literal = checked(PyUnicode_AsUTF8String(piece.literal.ptr()));
    const std::size_t size = units_of(piece.literal).size;
    piece.literal = piece.literal.attr("ljust")(size + padding);
    piece.units = units_of(piece.literal).part(0, size);
  }
}

}  // namespace brzo::python
