"""`brzo dump --rules` and `--utf8`: tables and C scanners that give the tokens of `brzo lex`."""

import csv
import io
import json
import re
from typing import Any

from generated_c_test import COMPILERS, MALFORMED, WARNINGS
from harness import ROOT, SEED, CommandTest

Token = tuple[str, str]  # A rule's name, and its text.

LEX = r"""
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
/* Prints the tokens of a file, which lies at the very end of its memory. */
#define LEX(name, path) do { \
    static char all[1 << 16]; \
    static int modes[1 << 16]; \
    FILE *file = fopen(path, "rb"); \
    size_t size = fread(all, 1, sizeof all, file), at = 0, length = 0, depth = 1; \
    const char *text = all + sizeof all - size; \
    int rule; \
    memmove(all + sizeof all - size, all, size); \
    while ((rule = name##_scan(modes[depth - 1], text + at, size - at, &length)) >= 0) { \
      if (name##_rule_pops(rule) && --depth == 0) break; \
      if (!name##_rule_skips(rule)) printf("%s %zu %zu ", name##_rule_name(rule), at, length); \
      if (name##_rule_pushes(rule) >= 0) modes[depth++] = name##_rule_pushes(rule); \
      at += length; \
    } \
    puts(""); \
    fclose(file); \
  } while (0)
"""
MODES = str(ROOT / "tools/examples/interpolation.rules")


def tokens_by_table(table: dict[str, Any], text: str) -> list[Token]:
    units = text.encode() if table["alphabet"] == "bytes" else list(map(ord, text))
    modes, at = [0], 0
    tokens: list[Token] = []
    while True:
        state, found = table["modes"][modes[-1]]["start"], None
        for end in range(at, len(units)):
            own = [
                number
                for number, ranges in enumerate(table["classes"])
                if any(first <= units[end] <= last for first, last in ranges)
            ]
            state = table["states"][state]["next"][own[0]] if own else None
            if state is None:
                break
            if table["states"][state]["accepting"]:
                found = table["states"][state], end + 1
        if not found:
            return tokens
        rule, end = table["rules"][found[0]["rule_number"]], found[1]
        if not rule["skip"]:
            piece = units[at:end].decode() if isinstance(units, bytes) else text[at:end]
            tokens.append((found[0]["rule"], piece))
        modes = modes[:-1] if rule["pop"] else modes + [rule["push"]][: rule["push"] is not None]
        at = end


class Scanners(CommandTest):
    def lexed(self, *arguments: str) -> list[Token]:
        """As far as `brzo lex` gets."""
        lines = self.brzo("lex", "--format", "json", *arguments).out.split("\n")[:-1]
        return [(each["rule"], each["text"]) for each in map(json.loads, lines)]

    def compiled(self, source: str, *flags: str) -> list[str]:
        """The lines that it prints. C and C++ must agree."""
        self.need("cc")
        self.write("main.c", source)
        outputs = []
        for compiler, level in zip(COMPILERS, flags or ["-O0", "-O0"]):
            self.succeeded(self.run_program(*compiler, *WARNINGS, level, "main.c", "-o", "main"))
            outputs.append(self.succeeded(self.run_program("./main")))
        self.assertEqual(outputs[0], outputs[1])
        return outputs[0].splitlines()

    def scanned(self, cases: list[tuple[list[str], bytes]], *flags: str) -> list[list[Token]]:
        """Each case has a rules file with any flags, and a text."""
        source, calls = LEX, ""
        for number, (arguments, text) in enumerate(cases):
            done = self.brzo("dump", "--format", "c", "--name", f"s{number}", "--rules", *arguments)
            self.assertEqual(done.status, 0, done.err)
            source += f'#include "{self.write(f"s{number}.h", done.out)}"\n' * 2
            calls += f'  LEX(s{number}, "{self.write(f"{number}.txt", text)}");\n'
        lines = self.compiled(source + f"int main(void) {{\n{calls}  return 0;\n}}\n", *flags)
        return [
            [
                (
                    name,
                    text[slice(int(at), int(at) + int(size))].decode(
                        "latin1" if "--bytes" in own else "utf8"
                    ),
                )
                for name, at, size in zip(*[iter(line.split())] * 3)
            ]
            for line, (own, text) in zip(lines, cases)
        ]

    def check(self, cases: list[tuple[list[str], bytes]], *flags: str) -> int:
        count = 0
        for number, (case, got) in enumerate(zip(cases, self.scanned(cases, *flags))):
            self.assertEqual(got, self.lexed(*case[0], f"{number}.txt"), f"seed {SEED}: {case}")
            count += len(got)
        return count

    def test_random_rules(self) -> None:
        atoms = ["a", "b", "ab", "c", "é", "[a-c]+", "[^a]*", "[^bc]+", "[a-cé]", "😀", "(?s:.)"]
        cases = []
        for number in range(40):
            rules = ""
            modes = self.random.choice([1, 1, 3])
            for mode in range(modes):
                rules += f"mode m{mode}\n"
                for rule in range(self.random.randrange(1, 5)):
                    action = self.random.choice(["", "", "", "skip ", f"push m{modes - 1} "])
                    pattern = self.random_pattern(atoms, self.random.randrange(3), boolean=True)
                    rules += f"{action}r{mode}_{rule} = {pattern}\n"
                rules += "pop back = z\n" * (mode > 0) + self.random.choice(
                    ["", *["any = (?s).\n"] * 5]
                )
            text = "".join(
                self.random.choices(["a", "b", "c", "é", "😀", "z", " ", "x y " * 5], k=150)
            )
            flags: list[list[str]] = [[], [], ["-i"], ["--bytes"]]
            cases.append(
                ([self.write(f"{number}.rules", rules), *self.random.choice(flags)], text.encode())
            )
        self.assertGreater(self.check(cases), 1000)

    def test_the_examples_and_a_lexer_too_large_for_labels(self) -> None:
        words = ["".join(self.random.choices("abcé", k=9)) + "!" for _ in range(300)]
        large = self.write("large.rules", f"word = {'|'.join(words)}\nother = .")
        cases = [
            ([str(ROOT / "tools/examples/c.rules")], (ROOT / "tests/memory/c_test.c").read_bytes()),
            ([MODES], 'f("a ${aя + {1}} \\" ${"é"}", ifé)'.encode()),
            ([large], "".join(word[: self.random.choice([5, 10])] for word in words).encode()),
        ]
        self.assertGreater(self.check(cases, "-O2", "-O0"), 2000)

    def test_no_token_holds_what_is_not_utf8(self) -> None:
        rules = self.write("all.rules", "all = ~(x)")
        text = "a long é text"
        self.assertEqual(
            self.scanned([([rules], text.encode() + bad + b"z" * 9) for bad in MALFORMED]),
            [[("all", text)]] * len(MALFORMED),
        )

    def test_names_stay_text_and_each_mode_has_a_function(self) -> None:
        rules = self.write(
            "names.rules",
            "mode a-b\n*/ = a\n/* = b\npush a_b ??/ = c\n"
            'mode a_b\npop "é\\ = d\n@NAME@ = e\nname = ~((?s).*)|f',
        )
        self.write("n.h", self.output("dump", "--format", "c", "--name", "n", "--rules", rules))
        self.write(
            "e.h", self.brzo("dump", "--format", "c", "--rules", self.write("e", "e = ()")).out
        )
        self.assertEqual(
            self.compiled(r"""#include <stdio.h>
#include "n.h"
#include "e.h"
int main(void) {
  size_t length = 9;
  int rule;
  for (rule = 0; rule <= n_RULE_name; ++rule) printf("%s ", n_rule_name(rule));
  printf("%d %d %d ", n_a_b_token("c", 1, &length), n_a_b_1_token("f", 1, &length),
         n_rule_pushes(2) == n_MODE_a_b_1);
  rule = regex_token(NULL, 0, &length);
  return printf("%d %zu\n", rule, length) < 0;
}
"""),
            ['*/ /* ??/ "é\\ @NAME@ name 2 5 1 -1 0'],
        )
        rows = list(
            csv.DictReader(io.StringIO(self.output("dump", "--format", "csv", "--rules", rules)))
        )
        self.assertEqual(
            [row["rule"] for row in rows if row["rule"]],
            ["*/", "/*", "??/", '"é\\', "(@NAME@)", "name"],
        )
        self.assertEqual(
            [(row["state"], row["start_of"]) for row in rows if row["start_of"]],
            [("0", "a-b"), ("4", "a_b")],
        )
        self.need("dot")
        picture = self.run_program(
            "dot", "-Tplain", stdin=self.output("dump", "--format", "dot", "--rules", rules)
        )
        self.assertIn('"5\\n\\"é\\\\"', self.succeeded(picture))

    def test_rules_that_share_a_name_each_get_a_longer_one(self) -> None:
        rules = self.write("same.rules", "push b q = a\nop = b\nop = c\nmode b\npop q = a\nx = b")
        header = self.output("dump", "--format", "c", "--name", "s", "--rules", rules)
        self.assertEqual(
            re.findall(r"s_RULE_(\w+)", header), ["main_q", "op_1", "op_2", "b_q", "x"]
        )

    def test_a_table_in_json_is_enough_to_lex(self) -> None:
        text = self.write("text", 'f("a ${aя + {1}} \\" ${"é"}", ifé)')
        wanted = self.lexed(MODES, text)
        self.assertGreater(len(wanted), 15)
        choices: list[list[str]] = [[], ["--utf8"]]
        for flags in choices:
            table = json.loads(self.output("dump", "--format", "json", "--rules", MODES, *flags))
            self.assertEqual(tokens_by_table(table, (self.folder / text).read_text("utf8")), wanted)

    def test_a_pattern_over_bytes_keeps_the_regexes_of_whole_characters(self) -> None:
        choices: list[list[str]] = [[], ["--alphabet", "éя"]]
        for flags in choices:
            table = json.loads(self.output("dump", "--utf8", "--format", "json", "é+я", *flags))
            self.assertEqual(table["alphabet"], "bytes")
            self.assertEqual(table["classes"], [[[byte, byte]] for byte in sorted("éя".encode())])
            self.assertEqual(
                [each["regex"] for each in table["states"]], ["é+я", None, "é*я", None, "()"]
            )

    def test_what_no_table_can_say_is_refused_by_name(self) -> None:
        rules = self.write("look.rules", "a = a\nmode b\nword = \\w+\\b")
        done = self.brzo("dump", "--rules", rules)
        self.assertEqual((done.status, done.out), (2, ""))
        self.assertIn('look.rules:3: the rule "word" cannot be in a table', done.err)
        self.assert_error(self.brzo("dump", "--rules", rules, "a"), "one argument too many")
        self.assert_error(self.brzo("dump", "--rules", rules, "--plan"), "--rules", "--plan")
        self.assert_error(self.brzo("dump", "--rules", rules, "--alphabet", "a"), "--alphabet")
        self.assert_error(self.brzo("dump", "--rules", "absent"), "absent")
        self.assert_error(self.brzo("dump", "--utf8", r"\w{500}"), "--table-bytes")
