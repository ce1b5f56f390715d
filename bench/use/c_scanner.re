// The rules of tools/examples/c.rules, for re2c. The string's final NUL is a sentinel, which
// spares the scanner all bounds checks.
#include <brzo/match.hpp>

#include "support/timing.hpp"
#include "use/c_scanner.hpp"

namespace brzo::bench {

std::uint64_t scan_by_re2c(const std::string& text) {
  enum Rule : std::size_t { keyword = 2, identifier, number, character, string, punctuator };
  const auto* const base = reinterpret_cast<const unsigned char*>(text.c_str());
  const unsigned char* YYCURSOR = base;
  const unsigned char* YYMARKER = base;
  Digest digest;
  for (;;) {
    const unsigned char* const start = YYCURSOR;
    const auto emit = [&](Rule rule) {
      digest.add(Match{static_cast<std::size_t>(start - base),
                       static_cast<std::size_t>(YYCURSOR - base), rule});
    };
    /*!re2c
      re2c:define:YYCTYPE = "unsigned char";
      re2c:yyfill:enable = 0;

      ([ \t\n\r\f\v] | "\\\n")+                                     { continue; }
      "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" | "//" [^\n\x00]*  { continue; }

      "auto" | "break" | "case" | "char" | "const" | "continue" | "default" | "do" | "double"
        | "else" | "enum" | "extern" | "float" | "for" | "goto" | "if" | "inline" | "int" | "long"
        | "register" | "restrict" | "return" | "short" | "signed" | "sizeof" | "static" | "struct"
        | "switch" | "typedef" | "union" | "unsigned" | "void" | "volatile" | "while" | "_Alignas"
        | "_Alignof" | "_Atomic" | "_Bool" | "_Complex" | "_Generic" | "_Imaginary" | "_Noreturn"
        | "_Static_assert" | "_Thread_local"                        { emit(keyword); continue; }
      [A-Za-z_] [A-Za-z0-9_]*                                       { emit(identifier); continue; }
      "."? [0-9] ([A-Za-z0-9_.] | [eEpP] [+-])*                     { emit(number); continue; }
      [LuU]? ['] ([^'\\\n\x00] | [\\] [^\x00])+ [']                 { emit(character); continue; }
      ("u8" | [LuU])? ["] ([^"\\\n\x00] | [\\] [^\x00])* ["]        { emit(string); continue; }
      "..." | "->" | "++" | "--" | "&&" | "||" | "##" | ("<<" | ">>" | [-+*/%&|^<>=!]) "="?
        | [[\](){}.,;:?~#]                                          { emit(punctuator); continue; }

      *                                                             { return digest.value; }
    */
  }
}

}  // namespace brzo::bench
