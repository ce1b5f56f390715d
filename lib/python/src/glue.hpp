// What joins C++ to CPython, for the types that are written against its C interface.
//
// Pattern, Match and Scanner are such types. A search of one line takes about as long as nanobind
// needs to pick an overload and to register an instance, so those three do without both.
#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace brzo::python {

namespace nb = nanobind;

// Takes the result of a call of CPython, which is null if that raised.
inline nb::object checked(PyObject* result) {
  if (result == nullptr) nb::raise_python_error();
  return nb::steal(result);
}

[[noreturn]] void raise(nb::handle type, const std::string& message);
// Turns the C++ exception that is being handled into Python's.
void set_python_error() noexcept;

// What `call` gives, as CPython wants it: a new reference, or null with an exception set.
template <class Call>
PyObject* guarded(Call call) noexcept {
  try {
    return call().release().ptr();
  } catch (...) {
    set_python_error();
    return nullptr;
  }
}

// A name from one of the package's Python files.
nb::object package_part(const char* module, const char* name);

inline nb::object integer(std::size_t value) {
  return checked(PyLong_FromSsize_t(static_cast<Py_ssize_t>(value)));
}

// `item(at)` gives each.
template <class Item>
nb::object tuple_of(std::size_t size, Item item) {
  nb::object tuple = checked(PyTuple_New(static_cast<Py_ssize_t>(size)));
  for (std::size_t at = 0; at < size; ++at) {
    PyObject* const own = item(at).release().ptr();
    PyTuple_SET_ITEM(tuple.ptr(), static_cast<Py_ssize_t>(at), own);
  }
  return tuple;
}

// An argument that Python would take as an index; `absent` if it was not given.
inline Py_ssize_t index_of(nb::handle argument, Py_ssize_t absent) {
  if (!argument) return absent;
  const Py_ssize_t value = PyLong_CheckExact(argument.ptr())
                               ? PyLong_AsSsize_t(argument.ptr())
                               : PyNumber_AsSsize_t(argument.ptr(), PyExc_OverflowError);
  if (value == -1 && PyErr_Occurred() != nullptr) nb::raise_python_error();
  return value;
}

// The arguments of a method, as CPython's vectorcall passes them.
struct Arguments {
  std::span<PyObject* const> positional;
  PyObject* keywords;  // A tuple of the names of those that follow, or null.

  // In the order of `names`, and null where absent. The first so many are `required`.
  template <std::size_t Count>
  std::array<nb::handle, Count> take(const char* method, const char* const (&names)[Count],
                                     std::size_t required) const {
    std::array<nb::handle, Count> all{};
    for (std::size_t at = 0; at < Count; ++at)
      all[at] = at < positional.size() ? positional[at] : nullptr;
    if (keywords != nullptr || positional.size() < required || positional.size() > Count)
      take_keywords(method, names, required, all);
    return all;
  }
  void take_keywords(const char* method, std::span<const char* const> names, std::size_t required,
                     std::span<nb::handle> all) const;
};

// A Python object whose content is a C++ one.
template <class Body>
struct Instance {
  PyVarObject head;
  PyObject* weak_references;
  alignas(Body) std::byte body[sizeof(Body)];
};

template <class Body>
Body& body_of(nb::handle object) {
  return *std::launder(
      reinterpret_cast<Body*>(reinterpret_cast<Instance<Body>*>(object.ptr())->body));
}

// The memory of the last one that was freed. A loop over matches then allocates none.
template <class Body>
inline PyVarObject* spare_instance = nullptr;

// `Body::type` is its type. With `items`, that many of the type's items follow the body. The
// collector is not told of it: see `watch_for_cycles`.
template <class Body>
nb::object make_instance(Body&& body, std::size_t items = 0) {
  static_assert(std::is_nothrow_move_constructible_v<Body>);
  const auto size = static_cast<Py_ssize_t>(items);
  PyVarObject*& spare = spare_instance<Body>;
  auto* const made = reinterpret_cast<Instance<Body>*>(
      spare != nullptr && spare->ob_size == size
          ? PyObject_InitVar(std::exchange(spare, nullptr), Body::type, size)
          : PyObject_GC_NewVar(PyVarObject, Body::type, size));
  if (made == nullptr) nb::raise_python_error();
  made->weak_references = nullptr;
  std::construct_at(reinterpret_cast<Body*>(made->body), std::forward<Body>(body));
  return nb::steal(reinterpret_cast<PyObject*>(made));
}

// An object can be on a cycle only if what it holds can, as a subclass of str can, and str cannot.
inline void watch_for_cycles(nb::handle object, nb::handle held) {
  if (PyType_IS_GC(Py_TYPE(held.ptr()))) PyObject_GC_Track(object.ptr());
}

template <class Body, nb::object (*Call)(nb::handle, Body&, const Arguments&)>
PyMethodDef method(const char* name, const char* doc) {
  const auto call = +[](PyObject* self, PyObject* const* all, Py_ssize_t count, PyObject* names) {
    return guarded([&] {
      return Call(self, body_of<Body>(self), {{all, static_cast<std::size_t>(count)}, names});
    });
  };
  return {name, reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(call)),
          METH_FASTCALL | METH_KEYWORDS, doc};
}

template <class Body, nb::object (*Get)(Body&)>
PyGetSetDef property(const char* name, const char* doc) {
  const auto get = [](PyObject* self, void*) {
    return guarded([&] { return Get(body_of<Body>(self)); });
  };
  return {name, get, nullptr, doc, nullptr};
}

template <class Function>
PyType_Slot slot(int number, Function* function) {
  return {number, reinterpret_cast<void*>(function)};
}

// For types whose values never change: `copy` gives the same object, and `Pattern[str]` is allowed.
void add_value_methods(std::vector<PyMethodDef>& methods);

struct TypeParts {
  const char *name, *doc;
  std::vector<PyMethodDef> methods;
  std::vector<PyGetSetDef> properties;
  std::vector<PyType_Slot> slots;
  int item_size = 0;
};
PyTypeObject* add_type(nb::module_& module, TypeParts& parts, int size);

// Makes `Body::type`, which Python can neither call nor change. The parts must last for good.
template <class Body>
void add_type(nb::module_& module, TypeParts& parts) {
  const destructor destroy = [](PyObject* self) {
    PyObject_GC_UnTrack(self);
    if (reinterpret_cast<Instance<Body>*>(self)->weak_references != nullptr)
      PyObject_ClearWeakRefs(self);
    const nb::object type = nb::steal(reinterpret_cast<PyObject*>(Py_TYPE(self)));
    std::destroy_at(&body_of<Body>(self));
    if (void* const old = std::exchange(spare_instance<Body>, reinterpret_cast<PyVarObject*>(self)))
      PyObject_GC_Del(old);
  };
  const traverseproc traverse = [](PyObject* self, visitproc visit, void* arg) {
    Py_VISIT(Py_TYPE(self));
    for (const nb::handle each : body_of<Body>(self).held()) Py_VISIT(each.ptr());
    return 0;
  };
  parts.slots.insert(parts.slots.end(),
                     {slot(Py_tp_dealloc, destroy), slot(Py_tp_traverse, traverse)});
  Body::type = add_type(module, parts, sizeof(Instance<Body>));
}

}  // namespace brzo::python
