// Errors, keyword arguments, and making a type.
#include "glue.hpp"

#include <structmember.h>

#include <algorithm>
#include <brzo/error.hpp>

namespace brzo::python {

void raise(nb::handle type, const std::string& message) {
  PyErr_SetString(type.ptr(), message.c_str());
  nb::raise_python_error();
}

void set_python_error() noexcept {
  try {
    try {
      throw;
    } catch (const Error& error) {
      raise(package_part("brzo._errors", "Unsupported"), error.what());
    }
  } catch (nb::python_error& error) {
    error.restore();
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
}

nb::object package_part(const char* module, const char* name) {
  return nb::module_::import_(module).attr(name);
}

void Arguments::take_keywords(const char* method, std::span<const char* const> names,
                              std::size_t required, std::span<nb::handle> all) const {
  const auto refuse = [&](const char* fault, const std::string& detail) {
    raise(PyExc_TypeError, std::string(method).append("() ").append(fault).append(detail));
  };
  if (positional.size() > names.size())
    refuse("got too many arguments; it takes at most ", std::to_string(names.size()));
  for (Py_ssize_t at = 0; keywords != nullptr && at < PyTuple_GET_SIZE(keywords); ++at) {
    PyObject* const name = PyTuple_GET_ITEM(keywords, at);
    const auto known = std::ranges::find_if(
        names, [&](const char* each) { return PyUnicode_CompareWithASCIIString(name, each) == 0; });
    if (known == names.end()) refuse("has no argument named ", nb::repr(name).c_str());
    nb::handle& place = all[static_cast<std::size_t>(known - names.begin())];
    if (place) refuse("got two values for ", *known);
    place = positional.data()[positional.size() + static_cast<std::size_t>(at)];
  }
  for (std::size_t at = 0; at < required; ++at) {
    if (!all[at]) refuse("lacks its argument ", names[at]);
  }
}

void add_value_methods(std::vector<PyMethodDef>& methods) {
  const PyCFunction same = [](PyObject* self, PyObject*) { return Py_NewRef(self); };
  methods.insert(methods.end(),
                 {{"__copy__", same, METH_NOARGS, nullptr},
                  {"__deepcopy__", same, METH_O, nullptr},
                  {"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, nullptr}});
}

PyTypeObject* add_type(nb::module_& module, TypeParts& parts, int size) {
  PyMemberDef members[] = {{"__weaklistoffset__", T_PYSSIZET,
                            offsetof(Instance<char>, weak_references), READONLY, nullptr},
                           {}};
  parts.methods.emplace_back();
  parts.properties.emplace_back();
  parts.slots.insert(parts.slots.end(), {{Py_tp_doc, const_cast<char*>(parts.doc)},
                                         {Py_tp_methods, parts.methods.data()},
                                         {Py_tp_getset, parts.properties.data()},
                                         {Py_tp_members, members},
                                         {}});
  PyType_Spec spec{parts.name, size, parts.item_size,
                   Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_IMMUTABLETYPE |
                       Py_TPFLAGS_DISALLOW_INSTANTIATION,
                   parts.slots.data()};
  nb::object type = checked(PyType_FromSpec(&spec));
  nb::setattr(module, type.attr("__name__"), type);
  return reinterpret_cast<PyTypeObject*>(type.release().ptr());
}

}  // namespace brzo::python
