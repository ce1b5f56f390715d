// A shared object that uses brzo. Its answer needs an exception to come out of the library.
#include <brzo/brzo.hpp>

extern "C" [[gnu::visibility("default")]] int count_words(const char* text) {
  try {
    return static_cast<int>(brzo::Regex("(").count(text));
  } catch (const brzo::Error&) {
    int words = 0;
    for (const brzo::Match& word : brzo::Regex(R"(\w+)").find_all(text))
      words += word.size() > 0 ? 1 : 0;
    return words;
  }
}
