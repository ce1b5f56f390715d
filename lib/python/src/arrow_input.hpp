// Reads a column of strings or binaries from any object that speaks Arrow, a chunk at a time.
#pragma once

#include <brzo/column.hpp>

#include "api/access.hpp"
#include "arrow.hpp"
#include "buffers.hpp"
#include "glue.hpp"

namespace brzo::python {

// How an Arrow type keeps its rows.
struct Layout {
  enum Kind : std::uint8_t { offsets32, offsets64, views, fixed } kind;
  bool is_binary;
  std::size_t width = 0;  // Of a row, if that is fixed.
  // If the rows are indexes into a dictionary of that layout, the format of an index.
  char index_format = 0;
};

// The rows of an array, which must outlive it. It needs no GIL, and throws `std::invalid_argument`
// if the array breaks Arrow's rules.
class Chunk {
 public:
  Chunk(const ArrowArray& array, const Layout& layout);
  Chunk(const Chunk&) = delete;

  const Column& column() const { return column_; }
  std::size_t size() const { return column_.size(); }
  // A null row has some text too.
  std::string_view operator[](std::size_t row) const { return detail::Access::row(column_, row); }
  // If the rows lie end to end, all their bytes; and else none.
  std::string_view packed() const { return packed_; }
  // How far past the start of a row may be read.
  const char* readable(std::string_view row) const {
    return packed_.empty() ? row.data() : packed_.data() + packed_.size();
  }
  const Bits& valid() const { return valid_; }

 private:
  template <class Offset>
  Column read_offsets(const ArrowArray& array);
  Column read_views(const ArrowArray& array);
  Column read_fixed(const ArrowArray& array, std::size_t width);
  Column read_indexes(const ArrowArray& array, Layout layout);

  Bits valid_;
  std::vector<std::string_view> rows_;  // Unless the array has offsets.
  std::string_view packed_;
  Column column_;
};

class ArrowInput {
 public:
  explicit ArrowInput(nb::handle object);

  const Layout& layout() const { return layout_; }
  // Null at the end.
  Owned<ArrowArray> next();

 private:
  void check_stream(int status) const;

  Owned<ArrowArrayStream> stream_;
  Owned<ArrowArray> only_;  // If there is no stream.
  Layout layout_{};
};

}  // namespace brzo::python
