// Reading a buffer or a str, and remembering the landmarks of the last few long ones.
#include "text.hpp"

#include <algorithm>
#include <deque>

namespace brzo::python {

// A str takes no weak reference, and a strong one would keep it alive. So it is known again by its
// address, length and hash, which Python works out only once.
struct Landmarks {
  static constexpr std::size_t gap = 64;  // Characters.

  const void* address;
  std::size_t length;
  Py_hash_t hash;
  std::vector<std::size_t> offsets{};                   // Of every `gap`th character.
  mutable std::size_t last_index = 0, last_offset = 0;  // The place that was last asked for.
  std::string stand_in{};  // The UTF-8, if Python has none for lone surrogates.
};

namespace {

constexpr std::size_t most_remembered = 16, most_stand_ins = 2;
// A shorter text needs no landmarks.
constexpr std::size_t short_text = 4 * Landmarks::gap;

// The newest first. The GIL guards it.
std::deque<std::shared_ptr<const Landmarks>>& remembered() {
  static std::deque<std::shared_ptr<const Landmarks>> all;
  return all;
}

std::size_t utf8_size(const Units& units) {
  characters_counted() += units.size;
  return units.with_span([](auto all) {
    std::size_t size = all.size();
    for (const Py_UCS4 each : all)
      size += std::size_t{each >= 0x80} + std::size_t{each >= 0x800} + std::size_t{each >= 0x10000};
    return size;
  });
}

Py_hash_t hash_of(nb::handle str) { return PyUnicode_Type.tp_hash(str.ptr()); }

std::shared_ptr<const Landmarks> recall(nb::handle str, const Units& units) {
  for (const std::shared_ptr<const Landmarks>& each : remembered()) {
    if (each->address == units.data && each->length == units.size && each->hash == hash_of(str))
      return each;
  }
  return nullptr;
}

std::shared_ptr<const Landmarks> survey(nb::handle str, const Units& units, std::string stand_in) {
  const auto made = std::make_shared<Landmarks>(
      Landmarks{units.data, units.size, hash_of(str), {0}, 0, 0, std::move(stand_in)});
  for (std::size_t at = 0; at < units.size; at += Landmarks::gap)
    made->offsets.push_back(made->offsets.back() + utf8_size(units.part(at, at + Landmarks::gap)));
  if (units.size <= short_text) return made;
  auto& all = remembered();
  all.push_front(made);
  all.resize(std::min(all.size(), most_remembered));
  std::size_t stand_ins = 0;
  for (auto each = all.begin(); each != all.end();)
    each = !(*each)->stand_in.empty() && ++stand_ins > most_stand_ins ? all.erase(each) : each + 1;
  return made;
}

std::string with_stand_ins(const Units& units) {
  std::string bytes;
  units.with_span([&](auto all) {
    for (const char32_t each : all)
      charset::append_utf8(bytes, each >= 0xD800 && each <= 0xDFFF ? 0xE000 : each);
  });
  return bytes;
}

[[noreturn]] void refuse_type(nb::handle object, const char* wanted) {
  raise(PyExc_TypeError,
        std::string("expected ") + wanted + ", got '" + Py_TYPE(object.ptr())->tp_name + "'");
}

}  // namespace

std::size_t& characters_counted() {
  static std::size_t count = 0;
  return count;
}

void Text::Release::operator()(Py_buffer* buffer) const {
  PyBuffer_Release(std::unique_ptr<Py_buffer>(buffer).get());
}

void Text::read_bytes() {
  if (PyBytes_Check(object_.ptr())) {
    units_ = units_of(object_);
  } else {
    if (PyObject_CheckBuffer(object_.ptr()) == 0)
      refuse_type(object_, "bytes or a buffer, since the pattern is bytes");
    auto buffer = std::make_unique<Py_buffer>();
    if (PyObject_GetBuffer(object_.ptr(), buffer.get(), PyBUF_SIMPLE) != 0) {
      nb::python_error cause;
      nb::raise_from(cause, PyExc_TypeError, "the bytes of this '%s' cannot be read in one piece",
                     Py_TYPE(object_.ptr())->tp_name);
    }
    buffer_.reset(buffer.release());
    units_ = {buffer_->buf, static_cast<std::size_t>(buffer_->len)};
  }
  bytes_ = {static_cast<const char*>(units_.data), units_.size};
}

void Text::read_str(TextKind kind) {
  if (!PyUnicode_Check(object_.ptr())) refuse_type(object_, "a str, since the pattern is one");
  units_ = units_of(object_);
  if (kind == TextKind::any_str && units_.size > short_text) landmarks_ = recall(object_, units_);
  if (!landmarks_ || landmarks_->stand_in.empty()) {
    Py_ssize_t size = 0;
    if (const char* const utf8 = PyUnicode_AsUTF8AndSize(object_.ptr(), &size)) {
      bytes_ = {utf8, static_cast<std::size_t>(size)};
      return;
    }
    if (kind != TextKind::any_str || PyErr_ExceptionMatches(PyExc_UnicodeEncodeError) == 0)
      nb::raise_python_error();
    PyErr_Clear();
    landmarks_ = survey(object_, units_, with_stand_ins(units_));
  }
  bytes_ = landmarks_->stand_in;
}

std::size_t Text::far_offset_of(std::size_t index) {
  if (index <= Landmarks::gap || units_.size <= short_text) return utf8_size(units_.part(0, index));
  if (!landmarks_) landmarks_ = recall(object_, units_);
  if (!landmarks_) landmarks_ = survey(object_, units_, {});
  const Landmarks& own = *landmarks_;
  if (own.last_index > index || index - own.last_index > Landmarks::gap) {
    own.last_index = index - index % Landmarks::gap;
    own.last_offset = own.offsets[index / Landmarks::gap];
  }
  own.last_offset += utf8_size(units_.part(std::exchange(own.last_index, index), index));
  return std::min(bytes_.size(), own.last_offset);
}

nb::object Text::slice(std::size_t start, std::size_t end) const {
  if (PyUnicode_Check(object_.ptr())) return slice_of(object_, start, end);
  const Units part = units_.part(start, end);
  return part.size == units_.size && PyBytes_CheckExact(object_.ptr()) ? object_
                                                                       : string_of(part, true);
}

std::size_t Window::characters(std::size_t start, std::size_t end) const {
  // Eight bytes at a time. A continuation byte has its top bit, and not the next.
  constexpr std::uint64_t ones = 0x0101'0101'0101'0101;
  std::size_t count = end - start;
  for (std::uint64_t word = 0; end - start >= 8; start += 8) {
    std::memcpy(&word, bytes.data() + start, 8);
    count -= (word >> 7 & ~word >> 6 & ones) * ones >> 56;
  }
  for (; start < end; ++start)
    count -= charset::is_continuation(charset::bytes_of(bytes)[start]) ? 1 : 0;
  return count;
}

}  // namespace brzo::python
