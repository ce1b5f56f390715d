// What --help says of each command, besides its options.
#pragma once

namespace brzo::command::help {

struct Text {
  const char* usage;
  const char* summary;
  const char* examples;
};

inline constexpr Text overview{
    "COMMAND ...", "Regular expressions, compiled by derivatives to minimal DFA tables.",
    R"(Examples:
  brzo dump 'a(b*|bcb)'
  brzo match '[0-9]{4}-[0-9]{2}' 2024-06
  brzo grep -n 'TODO|FIXME' main.c
  brzo equiv '(a|b)*' '(a*b*)*'

`brzo COMMAND --help` tells more.)"};

inline constexpr Text dump{"PATTERN",
                           "Print the minimal DFA of the strings that a pattern matches whole.",
                           R"(Examples:
  brzo dump 'a(b*|bcb)'
  brzo dump --syntax textbook --format dot '(0+1)*1' | dot -Tpng -o odd.png
  brzo dump --syntax textbook --alphabet 01 --format dot --compact '.*1..'
  brzo dump --format c --name date '[0-9]{4}-[0-9]{2}-[0-9]{2}' > date.h
  brzo dump --utf8 --format json '\p{Greek}+'
  brzo dump --rules c.rules --format c --name c > scanner.h
  brzo dump --plan '\w+@example\.com')"};

inline constexpr Text match{
    "PATTERN [STRING...]",
    "Test whether each string, or each line of standard input, matches whole.",
    R"(Examples:
  brzo match 'a(b*|bcb)' abb abcb
  brzo match --engine oracle --syntax boolean '.*\d.*&.{8,}' hunter2222
  printf '12\n345\n' | brzo match '[0-9]+'

The answer is yes if all match.)"};

inline constexpr Text explain{"PATTERN STRING",
                              "Print the derivative after each character, and whether it accepts.",
                              R"(Examples:
  brzo explain 'a(b*|bcb)' abcb
  brzo explain --syntax textbook '(0+1)*1' 101)"};

inline constexpr Text grep{"PATTERN [FILE...]", "Print the lines that hold a match.",
                           R"(Examples:
  brzo grep -n 'TODO|FIXME' main.c
  brzo grep -r -l -w -F -e malloc -e free .
  brzo grep -r -C 2 --include '*.c' --exclude-dir .git TODO
  brzo grep -o --replace '$1' '#include <(.*)>' main.c
  brzo grep --syntax boolean -x '.*int.*&~(.*print.*)' main.c

Without a file, or for -, it reads standard input. With -e, -f or --load, every operand is a file.)"};

inline constexpr Text equiv{"A B", "Decide whether two patterns match the same strings.",
                            R"(Examples:
  brzo equiv '(a|b)*' '(a*b*)*'
  brzo equiv --syntax textbook 'a+bc' '(a+b)(a+c)'
  brzo equiv --syntax textbook --alphabet 01 '~(0*)' '(0+1)*1(0+1)*'

On no, it prints a shortest string that only one of them matches.)"};

inline constexpr Text subset{"A B", "Decide whether B matches every string that A does.",
                             R"(Examples:
  brzo subset '[0-9]{3}' '\d+'
  brzo subset '\d+' '[0-9]+'

On no, it prints a shortest string that only A matches.)"};

inline constexpr Text lex{"RULES [FILE]", "Cut a text into tokens by the rules in a file.",
                          R"(Examples:
  brzo lex c.rules main.c
  brzo lex --format json c.rules < main.c

Each line of RULES is `NAME = PATTERN`, `skip NAME = PATTERN` or a `# comment`. The longest match
wins, and on a tie the earlier rule. The line `mode NAME` starts a set of rules, which
`push MODE NAME = PATTERN` enters and `pop NAME = PATTERN` leaves.)"};

inline constexpr Text compile{"PATTERN -o FILE", "Save a compiled regex, for --load.",
                              R"(Examples:
  brzo compile '[0-9]{4}-[0-9]{2}' -o month.brzo
  brzo match --load month.brzo 2024-06
  brzo compile --lines -w -F -f words.txt -o words.brzo
  brzo grep --load words.brzo main.c)"};

}  // namespace brzo::command::help
