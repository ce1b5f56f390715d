// A shared object that uses brzo. Its answer needs an exception to come out of the library.
#include <brzo/brzo.hpp>

extern "C" [[gnu::visibility("default")]] int count_words(const char* text) {
  try {
    return static_cast<int>(brzo::Regex("(").count(text));
  } catch (const brzo::Error&) {
    return static_cast<int>(std::ranges::distance(brzo::Regex(R"(\w+)").find_all(text)));
  }
}
