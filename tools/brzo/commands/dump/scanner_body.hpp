// The statements of a C scanner, which read `mode`, `text` and `length`, and write `token_length`.
#pragma once

#include "commands/dump/diagram.hpp"

namespace brzo::command {

// The diagram is over bytes.
std::string scanner_body(const Diagram& diagram);

}  // namespace brzo::command
