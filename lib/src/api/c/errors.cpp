// The C interface: exceptions as `brzo_error`.
#include <array>

#include "api/c/guard.hpp"

namespace brzo::c {
namespace {

// Reporting that memory ran out must take none.
constexpr brzo_error no_memory{BRZO_ERROR_MEMORY, "out of memory", 0, BRZO_NONE};

struct OwnedError : brzo_error {
  std::string text;
};

int report(brzo_error** error, const brzo_error& fault) noexcept {
  if (error == nullptr) return fault.code;
  try {
    auto own = std::make_unique<OwnedError>(OwnedError{fault, fault.message});
    own->message = own->text.c_str();
    *error = own.release();
  } catch (const std::bad_alloc&) {
    *error = const_cast<brzo_error*>(&no_memory);
  }
  return fault.code;
}

}  // namespace

int report_exception(brzo_error** error) noexcept {
  try {
    throw;
  } catch (const Error& fault) {
    constexpr std::array codes{BRZO_ERROR_SYNTAX, BRZO_ERROR_UNSUPPORTED, BRZO_ERROR_TOO_LARGE,
                               BRZO_ERROR_BAD_TABLE};
    return report(error, {codes[static_cast<std::size_t>(fault.kind())], fault.what(),
                          fault.offset(), fault.pattern().value_or(BRZO_NONE)});
  } catch (const std::bad_alloc&) {
    return report(error, no_memory);
  } catch (const std::length_error&) {
    return report(error, no_memory);
  } catch (const std::logic_error& fault) {
    return report(error, {BRZO_ERROR_ARGUMENT, fault.what(), 0, BRZO_NONE});
  } catch (const std::exception& fault) {
    return report(error, {BRZO_ERROR_OTHER, fault.what(), 0, BRZO_NONE});
  }
}

}  // namespace brzo::c

void brzo_error_free(brzo_error* error) {
  using namespace brzo::c;
  if (error != &no_memory) discard(static_cast<OwnedError*>(error));
}
