// A shared object with brzo inside.
#include <brzo/brzo.hpp>

extern "C" int count_words(const char* text) {
  return static_cast<int>(brzo::Regex(R"(\w+)").count(text));
}
