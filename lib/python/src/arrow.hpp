// The three structs of Arrow's C data interface, whose layout that specification fixes.
//
// Whoever gets one calls its `release`, once. Python passes each in a capsule.
#pragma once

#include <cstdint>
#include <memory>

namespace brzo::python {

struct ArrowSchema {
  const char *format, *name, *metadata;
  std::int64_t flags, n_children;
  ArrowSchema **children, *dictionary;
  void (*release)(ArrowSchema*);
  void* private_data;
};

struct ArrowArray {
  std::int64_t length, null_count, offset, n_buffers, n_children;
  const void** buffers;
  ArrowArray **children, *dictionary;
  void (*release)(ArrowArray*);
  void* private_data;
};

struct ArrowArrayStream {
  int (*get_schema)(ArrowArrayStream*, ArrowSchema*);
  int (*get_next)(ArrowArrayStream*, ArrowArray*);
  const char* (*get_last_error)(ArrowArrayStream*);
  void (*release)(ArrowArrayStream*);
  void* private_data;
};

struct ReleaseArrow {
  template <class Struct>
  void operator()(Struct* own) const {
    if (own->release != nullptr) own->release(own);
    std::default_delete<Struct>()(own);
  }
};

template <class Struct>
using Owned = std::unique_ptr<Struct, ReleaseArrow>;

template <class Struct>
Owned<Struct> owned(const Struct& value = {}) {
  return Owned<Struct>(std::make_unique<Struct>(value).release());
}

}  // namespace brzo::python
