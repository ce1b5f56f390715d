// A case for each layout. The interface gives no size for most buffers, so all that can be checked
// is what an array says of itself.
#include "arrow_input.hpp"

#include <charconv>
#include <cstring>

namespace brzo::python {
namespace {

void require(bool holds, const char* fault) {
  if (!holds) throw std::invalid_argument(std::string("this Arrow array is broken: ") + fault);
}

// Takes the struct out of its capsule, which then has nothing to release.
template <class Struct>
Owned<Struct> take(nb::handle capsule, const char* name) {
  auto* const given = static_cast<Struct*>(PyCapsule_GetPointer(capsule.ptr(), name));
  if (given == nullptr) nb::raise_python_error();
  if (given->release == nullptr)
    raise(PyExc_ValueError, "this Arrow capsule has been read already");
  Owned<Struct> own = owned(*given);
  given->release = nullptr;
  return own;
}

std::string name_of_type(std::string_view format) {
  if (format == "+s") return "structs, as a whole table does; pass one of its columns";
  if (format.size() == 1 && std::strchr("cCsSiIlLefg", format[0]) != nullptr) return "numbers";
  if (format == "n") return "only nulls, of no type; cast it to strings";
  return std::string("the type that Arrow writes as '").append(format).append("'");
}

Layout layout_of(const ArrowSchema& schema) {
  const std::string_view format = schema.format != nullptr ? schema.format : "";
  if (schema.dictionary != nullptr && schema.dictionary->dictionary == nullptr &&
      format.size() == 1 && std::strchr("cCsSiIlL", format[0]) != nullptr) {
    Layout layout = layout_of(*schema.dictionary);
    layout.index_format = format[0];
    return layout;
  }
  if (format == "u" || format == "z") return {Layout::offsets32, format == "z"};
  if (format == "U" || format == "Z") return {Layout::offsets64, format == "Z"};
  if (format == "vu" || format == "vz") return {Layout::views, format == "vz"};
  if (std::uint32_t width = 0;
      format.starts_with("w:") &&
      std::from_chars(format.data() + 2, format.data() + format.size(), width).ec == std::errc())
    return {Layout::fixed, true, width};
  raise(PyExc_TypeError,
        "a column must hold strings or binaries, but this holds " + name_of_type(format));
}

std::size_t size_of(const ArrowArray& array) { return static_cast<std::size_t>(array.length); }

// The items of the first buffer after the bits, for the array's own rows.
template <class Item>
const Item* items_of(const ArrowArray& array, std::size_t per_row = 1) {
  require(array.buffers[1] != nullptr, "it lacks a buffer");
  return static_cast<const Item*>(array.buffers[1]) +
         static_cast<std::size_t>(array.offset) * per_row;
}

Bits valid_rows(const ArrowArray& array, const Layout& layout) {
  require(array.length >= 0 && array.offset >= 0, "its length or offset is negative");
  const bool has_two = layout.index_format != 0 || layout.kind == Layout::fixed;
  require(array.buffers != nullptr && array.n_buffers >= (has_two ? 2 : 3), "it lacks a buffer");
  require(array.null_count <= 0 || array.buffers[0] != nullptr,
          "it has nulls, but no bits for them");
  Bits valid(size_of(array), true);
  if (array.null_count != 0 && array.buffers[0] != nullptr)
    valid.assign(static_cast<const std::uint8_t*>(array.buffers[0]),
                 static_cast<std::size_t>(array.offset));
  return valid;
}

template <class Signed>
std::uint64_t index_at(const ArrowArray& array, std::size_t row, bool is_signed) {
  const Signed index = items_of<Signed>(array)[row];
  require(index >= 0 || !is_signed, "an index into its dictionary is negative");
  return static_cast<std::make_unsigned_t<Signed>>(index);
}

}  // namespace

template <class Offset>
Column Chunk::read_offsets(const ArrowArray& array) {
  const std::span offsets(items_of<Offset>(array), size_of(array) + 1);
  const auto* const data = static_cast<const char*>(array.buffers[2]);
  const auto size = static_cast<std::size_t>(std::max<Offset>(offsets.back(), 0));
  const std::string_view buffer(data, data != nullptr ? size : 0);
  const Column column(buffer, offsets);
  packed_ = buffer.substr(static_cast<std::size_t>(offsets[0]));
  return column;
}

Chunk::Chunk(const ArrowArray& array, const Layout& layout)
    : valid_(valid_rows(array, layout)),
      column_(array.length == 0                  ? Column(rows_)
              : layout.index_format != 0         ? read_indexes(array, layout)
              : layout.kind == Layout::offsets32 ? read_offsets<std::int32_t>(array)
              : layout.kind == Layout::offsets64 ? read_offsets<std::int64_t>(array)
              : layout.kind == Layout::views     ? read_views(array)
                                                 : read_fixed(array, layout.width)) {}

// A view has 16 bytes. It holds a row of up to 12, and else says in which buffer that lies. The
// last buffer has the sizes of those.
Column Chunk::read_views(const ArrowArray& array) {
  const char* const views = items_of<char>(array, 16);
  const auto* const sizes = static_cast<const std::int64_t*>(array.buffers[array.n_buffers - 1]);
  rows_.resize(size_of(array));
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (!valid_[row]) continue;
    std::array<std::int32_t, 4> view{};
    std::memcpy(view.data(), views + 16 * row, 16);
    const auto [size, prefix, buffer, offset] = view;
    const char* start = views + 16 * row + 4;
    if (size < 0 || size > 12) {
      require(size > 0 && buffer >= 0 && buffer < array.n_buffers - 3 && offset >= 0 &&
                  sizes != nullptr && std::int64_t{offset} + size <= sizes[buffer] &&
                  array.buffers[2 + buffer] != nullptr,
              "a view lies outside its buffers");
      start = static_cast<const char*>(array.buffers[2 + buffer]) + offset;
    }
    rows_[row] = {start, static_cast<std::size_t>(size)};
  }
  return Column(rows_);
}

Column Chunk::read_fixed(const ArrowArray& array, std::size_t width) {
  rows_.resize(size_of(array));
  for (std::size_t row = 0; width > 0 && row < rows_.size(); ++row)
    rows_[row] = {items_of<char>(array, width) + row * width, width};
  return Column(rows_);
}

Column Chunk::read_indexes(const ArrowArray& array, Layout layout) {
  require(array.dictionary != nullptr, "it lacks its dictionary");
  const char format = std::exchange(layout.index_format, 0);
  const bool is_signed = format >= 'a';
  const char letter = is_signed ? format : static_cast<char>(format - 'A' + 'a');
  const Chunk values(*array.dictionary, layout);
  rows_.resize(size_of(array));
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (!valid_[row]) continue;
    const std::uint64_t index = letter == 'c'   ? index_at<std::int8_t>(array, row, is_signed)
                                : letter == 's' ? index_at<std::int16_t>(array, row, is_signed)
                                : letter == 'i' ? index_at<std::int32_t>(array, row, is_signed)
                                                : index_at<std::int64_t>(array, row, is_signed);
    require(index < values.size(), "an index lies outside its dictionary");
    rows_[row] = values[index];
    if (!values.valid()[index]) valid_.flip(row);
  }
  return Column(rows_);
}

ArrowInput::ArrowInput(nb::handle object) {
  if (nb::hasattr(object, "__arrow_c_array__")) {
    const nb::tuple both(object.attr("__arrow_c_array__")());
    if (both.size() != 2) raise(PyExc_TypeError, "__arrow_c_array__ must give two capsules");
    layout_ = layout_of(*take<ArrowSchema>(both[0], "arrow_schema"));
    only_ = take<ArrowArray>(both[1], "arrow_array");
  } else if (nb::hasattr(object, "__arrow_c_stream__")) {
    stream_ = take<ArrowArrayStream>(object.attr("__arrow_c_stream__")(), "arrow_array_stream");
    const Owned<ArrowSchema> schema = owned<ArrowSchema>();
    check_stream(stream_->get_schema(stream_.get(), schema.get()));
    layout_ = layout_of(*schema);
  } else {
    raise(PyExc_TypeError,
          std::string("a column needs __arrow_c_array__ or __arrow_c_stream__, which '") +
              Py_TYPE(object.ptr())->tp_name + "' lacks; pyarrow.array() makes one from a list");
  }
}

Owned<ArrowArray> ArrowInput::next() {
  if (!stream_) return std::move(only_);
  Owned<ArrowArray> array = owned<ArrowArray>();
  check_stream(stream_->get_next(stream_.get(), array.get()));
  return array->release != nullptr ? std::move(array) : nullptr;
}

void ArrowInput::check_stream(int status) const {
  if (status == 0) return;
  const char* const message = stream_->get_last_error(stream_.get());
  PyErr_Format(PyExc_OSError, "reading the column failed: %s",
               message != nullptr ? message : std::strerror(status));
  nb::raise_python_error();
}

}  // namespace brzo::python
