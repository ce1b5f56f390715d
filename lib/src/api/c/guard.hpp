// Each function of the C interface checks its pointers, calls the C++ one, and catches what it
// throws. These are the parts that they do it with.
#pragma once

#include <brzo/brzo.h>

#include <brzo/regex.hpp>
#include <memory>
#include <span>
#include <stdexcept>

struct brzo_regex : brzo::Regex {};

namespace brzo::c {

// Gives the code of the exception that is being handled. `error` may be null.
int report_exception(brzo_error** error) noexcept;

// The number that `call` gives, or the code of what it throws.
template <class Result = int, class Call>
Result guarded(Call call) noexcept {
  try {
    return static_cast<Result>(call());
  } catch (...) {
    return report_exception(nullptr);
  }
}

// The pointer that `call` gives, or null.
template <class Call>
auto guarded(brzo_error** error, Call call) noexcept -> decltype(call()) {
  if (error != nullptr) *error = nullptr;
  try {
    return call();
  } catch (...) {
    report_exception(error);
    return nullptr;
  }
}

[[noreturn]] inline void refuse(const char* message) { throw std::invalid_argument(message); }

template <class Object>
Object& given(Object* object) {
  if (object == nullptr) refuse("the regex, iterator, column or stream is NULL");
  return *object;
}

template <class Item>
std::span<Item> items(Item* first, std::size_t count) {
  if (first == nullptr && count > 0) refuse("a pointer is NULL, but its length is not 0");
  return {first, count};
}

inline std::string_view view(const char* text, std::size_t length) {
  return {items(text, length).data(), length};
}

template <class Value>
void store(Value* out, const Value& value) {
  if (out != nullptr) *out = value;
}

// The caller owns it, until it comes back to `discard`.
template <class Object>
Object* hand_over(Object object) {
  return std::make_unique<Object>(std::move(object)).release();
}
template <class Object>
void discard(Object* object) {
  std::default_delete<Object>()(object);
}

}  // namespace brzo::c
