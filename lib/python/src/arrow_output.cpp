// Each struct that is handed over owns what it points to, so that a reader may keep any one alone.
#include "arrow_output.hpp"

#include <algorithm>
#include <cerrno>

#include "arrow.hpp"

namespace brzo::python {
namespace {
using Contents = std::shared_ptr<const Result::Contents>;

bool is_wide(const Array& array) {
  return array.numbers.is_wide() || std::ranges::any_of(array.children, is_wide);
}

void widen(Array& array) {
  array.numbers.widen();
  std::ranges::for_each(array.children, widen);
}

// What a struct's `private_data` points to.
template <class Struct>
struct Private {
  Contents contents;
  std::vector<Owned<Struct>> children{};
  std::vector<Struct*> pointers{};
  std::vector<const void*> buffers{};
  std::size_t next = 0;  // A stream's next chunk.

  Struct* add_child() {
    return pointers.emplace_back(children.emplace_back(owned<Struct>()).get());
  }

  static Private& of(Struct* own) { return *static_cast<Private*>(own->private_data); }
  static void release(Struct* own) {
    std::default_delete<Private>()(&of(own));
    own->release = nullptr;
  }
  static void give(std::unique_ptr<Private> data, Struct& out) {
    out.private_data = data.release();
    out.release = release;
  }
};

void write_schema(const Contents& contents, const Field& field, ArrowSchema& out) {
  constexpr std::int64_t nullable = 2;
  constexpr const char* formats[][2] = {
      {"b", "b"}, {"i", "l"}, {"u", "U"}, {"z", "Z"}, {"+s", "+s"}};
  auto data = std::make_unique<Private<ArrowSchema>>(Private<ArrowSchema>{contents});
  for (const Field& child : field.children) write_schema(contents, child, *data->add_child());
  out = {};
  out.format = formats[field.type][contents->is_large ? 1 : 0];
  out.name = field.name.c_str();
  out.flags = nullable;
  out.n_children = std::ssize(data->pointers);
  out.children = data->pointers.data();
  Private<ArrowSchema>::give(std::move(data), out);
}

void write_array(const Contents& contents, const Field& field, const Array& array,
                 ArrowArray& out) {
  auto data = std::make_unique<Private<ArrowArray>>(Private<ArrowArray>{contents});
  for (std::size_t at = 0; at < field.children.size(); ++at)
    write_array(contents, field.children[at], array.children[at], *data->add_child());
  const std::size_t nulls = array.valid.zeros();
  std::vector<const void*>& buffers = data->buffers;
  buffers = {nulls > 0 ? array.valid.data() : nullptr};
  if (field.type == Field::boolean) {
    buffers.push_back(array.truths.data());
  } else if (field.type != Field::record) {
    buffers.push_back(array.numbers.data());
    if (field.type != Field::number) buffers.push_back(array.bytes.data());
  }
  out = {};
  out.length = static_cast<std::int64_t>(array.valid.size());
  out.null_count = static_cast<std::int64_t>(nulls);
  out.n_buffers = std::ssize(buffers);
  out.buffers = buffers.data();
  out.n_children = std::ssize(data->pointers);
  out.children = data->pointers.data();
  Private<ArrowArray>::give(std::move(data), out);
}

// Only memory can fail these, and no exception may reach the reader.
template <class Write>
int status_of(Write write) noexcept {
  try {
    write();
    return 0;
  } catch (const std::bad_alloc&) {
    return ENOMEM;
  }
}

}  // namespace

Result::Result(Field field, std::vector<Array> chunks, bool is_large) {
  is_large = is_large || std::ranges::any_of(chunks, is_wide);
  if (is_large) std::ranges::for_each(chunks, widen);
  contents_ = std::make_shared<Contents>(Contents{std::move(field), std::move(chunks), is_large});
}

std::size_t Result::size() const {
  std::size_t rows = 0;
  for (const Array& chunk : contents_->chunks) rows += chunk.valid.size();
  return rows;
}

nb::object Result::stream() const {
  using Data = Private<ArrowArrayStream>;
  Owned<ArrowArrayStream> stream = owned<ArrowArrayStream>();
  stream->get_schema = [](ArrowArrayStream* self, ArrowSchema* out) {
    const auto& contents = Data::of(self).contents;
    return status_of([&] { write_schema(contents, contents->field, *out); });
  };
  stream->get_next = [](ArrowArrayStream* self, ArrowArray* out) {
    Data& data = Data::of(self);
    *out = {};
    if (data.next == data.contents->chunks.size()) return 0;
    return status_of([&] {
      write_array(data.contents, data.contents->field, data.contents->chunks[data.next], *out);
      ++data.next;
    });
  };
  stream->get_last_error = [](ArrowArrayStream*) { return "out of memory"; };
  Data::give(std::make_unique<Data>(Data{contents_}), *stream);
  return nb::capsule(stream.release(), "arrow_array_stream", [](void* own) noexcept {
    ReleaseArrow()(static_cast<ArrowArrayStream*>(own));
  });
}

}  // namespace brzo::python
