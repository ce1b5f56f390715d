// Memory between two pages that cannot be read, so that a read outside a text is a crash.
#pragma once

#include <string_view>

namespace brzo::test {

class Fenced {
 public:
  explicit Fenced(std::size_t size);
  ~Fenced();
  Fenced(const Fenced&) = delete;

  // A copy of the text that touches one of the pages. It lasts until the next copy.
  std::string_view at_front(std::string_view text) { return {begin_, text.copy(begin_, size_)}; }
  std::string_view at_back(std::string_view text) {
    char* const place = begin_ + size_ - text.size();
    return {place, text.copy(place, text.size())};
  }

 private:
  std::size_t page_, size_;
  char* begin_ = nullptr;
};

}  // namespace brzo::test
