// The escapes that stand for a pattern of several operators. Each is one group, which the parser
// reads in the escape's place, in the perl syntax and with no flag set.
#pragma once

#include <string_view>

namespace brzo::syntax::shorthands {

// \Z, without and with `crlf`.
inline constexpr std::string_view text_end = R"((?=\n?\z))";
inline constexpr std::string_view crlf_text_end = R"((?:(?m:$)(?=\r?\n?\z)))";

// \R, which never takes half of a \r\n.
inline constexpr std::string_view line_break = R"((?:\r\n|\r(?!\n)|[^\V\r]))";
// The same, where only \r and \n break lines, and where only ASCII does.
inline constexpr std::string_view crlf_line_break = R"((?:\r\n|\r(?!\n)|\n))";
inline constexpr std::string_view ascii_line_break = R"((?:\r\n|\r(?!\n)|[\n-\f]))";

// Holds anywhere but in an empty text, and anywhere but at the end of one that is not.
inline constexpr std::string_view not_in_empty_text = R"((?:(?!\z)|(?!\A)))";
inline constexpr std::string_view not_past_text = R"((?:(?!\z)|\A))";

// \X, from table 1b of UAX #29. The cores are Hangul, a flag, emoji, a conjunct, and all else.
inline constexpr std::string_view grapheme_cluster = R"((?>(?x)
    \r\n | [\r\n\p{gcb=Control}]
  | \p{gcb=Prepend}*
    (?: \p{gcb=L}* (?: \p{gcb=V}+ | \p{gcb=LV} \p{gcb=V}* | \p{gcb=LVT} ) \p{gcb=T}*
      | \p{gcb=L}+ | \p{gcb=T}+
      | \p{gcb=RI} \p{gcb=RI}
      | \p{ExtPict} (?: \p{gcb=Extend}* \p{gcb=ZWJ} \p{ExtPict} )*
      | \p{InCB=Consonant} (?: \p{InCB=Extend}* \p{InCB=Linker}
                               [\p{InCB=Extend}\p{InCB=Linker}]* \p{InCB=Consonant} )+
      | [^\r\n\p{gcb=Control}] )
    [\p{gcb=Extend}\p{gcb=ZWJ}\p{gcb=SpacingMark}]* ))";

}  // namespace brzo::syntax::shorthands
