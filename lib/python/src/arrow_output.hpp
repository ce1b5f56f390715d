// The result of a call on a column, which other libraries take by Arrow's interface with no copy.
#pragma once

#include <string>
#include <vector>

#include "buffers.hpp"
#include "glue.hpp"

namespace brzo::python {

struct Field {
  enum Type : std::uint8_t { boolean, number, string, binary, record } type;
  std::string name{};
  std::vector<Field> children{};
};

// One chunk of a field. It uses the members that its type needs.
struct Array {
  Bits valid;
  Bits truths{};
  Numbers numbers{};  // The integers; or where each row starts in `bytes`, and then their end.
  Bytes bytes{};
  std::vector<Array> children{};
};

class Result {
 public:
  // Its numbers have 32 bits, unless it `is_large` or one needs more.
  Result(Field field, std::vector<Array> chunks, bool is_large);

  std::size_t size() const;
  // A capsule with a new stream of all the chunks.
  nb::object stream() const;

  struct Contents {
    Field field;
    std::vector<Array> chunks;
    bool is_large;
  };

 private:
  std::shared_ptr<const Contents> contents_;  // Each array that was handed over shares it.
};

}  // namespace brzo::python
