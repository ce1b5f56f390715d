/* The rules of tools/examples/c.rules, for flex. It has full tables, and scans in place. */
%option 8bit full noyywrap nounput noinput nounistd never-interactive prefix="c_"
%{
#include <brzo/match.hpp>

#include "support/timing.hpp"
#include "use/c_scanner.hpp"

enum Rule : std::size_t { keyword = 2, identifier, number, character, string, punctuator };
#define YY_DECL static std::uint64_t scan_all(const char* base, brzo::bench::Digest digest)
#define EMIT(rule) \
  digest.add(brzo::Match{std::size_t(yytext - base), std::size_t(yytext + yyleng - base), rule})
#define yyterminate() return digest.value
%}
%%
([ \t\n\r\f\v]|"\\\n")+ ;
"/*"([^*]|"*"+[^*/])*"*"+"/"|"//"[^\n]* ;
auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if |
inline|int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef |
union|unsigned|void|volatile|while|_Alignas|_Alignof|_Atomic|_Bool|_Complex|_Generic |
_Imaginary|_Noreturn|_Static_assert|_Thread_local EMIT(keyword);
[A-Za-z_][A-Za-z0-9_]* EMIT(identifier);
"."?[0-9]([A-Za-z0-9_.]|[eEpP][+-])* EMIT(number);
[LuU]?'([^'\\\n]|\\(.|\n))+' EMIT(character);
(u8|[LuU])?\"([^"\\\n]|\\(.|\n))*\" EMIT(string);
"..."|"->"|"++"|"--"|"&&"|"||"|"##"|("<<"|">>"|[-+*/%&|^<>=!])"="?|[][(){}.,;:?~#] EMIT(punctuator);
. { *yy_c_buf_p = yy_hold_char; yyterminate(); }
%%
std::uint64_t brzo::bench::scan_by_flex(std::string& text) {
  const YY_BUFFER_STATE buffer = yy_scan_buffer(text.data(), text.size());
  const std::uint64_t digest = scan_all(text.data(), {});
  yy_delete_buffer(buffer);
  return digest;
}
