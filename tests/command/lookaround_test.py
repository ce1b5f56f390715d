"""Every command takes lookarounds and atomic groups. Python's `re` gives the right answers."""

import csv
import io
import itertools
import json
import re
from typing import Any

from harness import CommandTest, Result

# Each pattern, and one for `re` with the same matches: before Python 3.11 it has no atomic groups.
PATTERNS = {
    "a(?=b)[abc]+": "a(?=b)[abc]+",
    "(?!.*bb)(?=.*c).{2,}": "(?!.*bb)(?=.*c).{2,}",
    ".*(?<!a)b": ".*(?<!a)b",
    "[ab]+(?<=ab)c": "[ab]+(?<=ab)c",
    ".+(?<!a(?=bc)..)": ".+(?<!a(?=bc)..)",
    "(?>a|ab)c": "ac",
    "a++[ab]": "a+b",
}
FAR_BEHIND = "[ab]+(?<=ab)c"
TEXTS = ["".join(letters) for size in range(5) for letters in itertools.product("abc", repeat=size)]


def matching(pattern: str) -> list[str]:
    return [text for text in TEXTS if re.fullmatch(PATTERNS[pattern], text)]


def accepts(table: Any, text: str) -> bool:
    state = table["states"][0]
    for code in map(ord, text):
        targets = [target for ranges, target in zip(table["classes"], state["next"])
                   if target is not None and any(first <= code <= last for first, last in ranges)]
        if not targets:
            return False
        state = table["states"][targets[0]]
    return bool(state["accepting"])


class Dump(CommandTest):
    def table(self, *arguments: str) -> Any:
        return json.loads(self.output("dump", "--format", "json", *arguments))

    def test_the_table_accepts_just_what_matches(self) -> None:
        for pattern, flags in itertools.product(PATTERNS, ("", "--alphabet=abc")):
            with self.subTest(pattern=pattern, flags=flags):
                table = self.table(*flags.split(), pattern)
                self.assertEqual([text for text in TEXTS if accepts(table, text)],
                                 matching(pattern))
                self.output("equiv", "--syntax", "boolean", table["states"][0]["regex"], pattern)

    def test_every_format_has_the_same_states(self) -> None:
        for pattern in PATTERNS:
            with self.subTest(pattern=pattern):
                wanted = [state["accepting"] for state in self.table(pattern)["states"]]
                rows = csv.DictReader(io.StringIO(self.output("dump", "--format", "csv", pattern)))
                self.assertEqual([row["accepting"] == "true" for row in rows], wanted)
                lines = self.output("dump", pattern).split("\n\n")[0].splitlines()[1:]
                self.assertEqual(["*" in line[:2] for line in lines], wanted)
                for flags in ("", "--compact"):
                    graph = self.output("dump", "--format", "dot", *flags.split(), pattern)
                    nodes = re.findall(r"^  \d+ \[.*", graph, re.M)
                    self.assertEqual(["peripheries=2" in node for node in nodes], wanted)

    def test_the_plan_counts_lookarounds(self) -> None:
        self.assertIn("lookarounds: 1", self.output("dump", "--plan", r"\d+(?=px)"))


class Questions(CommandTest):
    def test_lookaheads_equal_intersection_and_complement(self) -> None:
        self.assertEqual(self.output("equiv", "--syntax", "boolean", r"(?=.*\d)(?!.*pw).{8,}",
                                     r".*\d.*&~(.*pw.*)&.{8,}"), "equivalent\n")

    def test_a_witness_is_given_to_the_right_pattern(self) -> None:
        cases = [("equiv", FAR_BEHIND, "[ab]*abc|c", 'only the second pattern matches "c"'),
                 ("equiv", "abc", FAR_BEHIND, 'only the second pattern matches "aabc"'),
                 ("equiv", "(?>a|ab)c", "(a|ab)c", 'only the second pattern matches "abc"'),
                 ("subset", FAR_BEHIND, ".{4,}", 'only the first pattern matches "abc"')]
        for command, first, second, words in cases:
            with self.subTest(first=first, second=second):
                result = self.brzo(command, first, second)
                self.assertEqual((result.status, result.out.split(": ")[-1]), (1, words + "\n"))
        self.assertEqual(self.output("subset", "a++[ab]", "a+[ab]"), "subset\n")
        self.assertEqual(self.output("equiv", FAR_BEHIND, "[ab]*abc"), "equivalent\n")

    def test_match_by_each_engine_and_from_a_saved_regex(self) -> None:
        for pattern in PATTERNS:
            self.output("compile", pattern, "-o", "saved")
            ways = [[pattern], ["--engine", "oracle", pattern], ["--load", "saved"]]
            if not re.search(r"\(\?<[=!]a[^)]", pattern):
                ways.append(["--engine", "derivative", pattern])
            for way in ways:
                with self.subTest(pattern=pattern, way=way):
                    out = self.brzo("match", *way, *TEXTS).out
                    self.assertEqual(re.findall(r'yes "(.*)"', out), matching(pattern))

    def test_derivatives_cannot_follow_a_long_lookbehind(self) -> None:
        self.assert_error(self.brzo("match", "--engine", "derivative", FAR_BEHIND, "abc"),
                          "pass --engine table")

    def test_explain_says_which_prefixes_match(self) -> None:
        for pattern, text in itertools.product(PATTERNS, ("abcb", "aabc", "acbb")):
            with self.subTest(pattern=pattern, text=text):
                result = self.brzo("explain", pattern, text)
                answers = re.findall(r'^(?:".")? +(yes|no) ', result.out, re.M)
                wanted = [text[:size] in matching(pattern) for size in range(5)]
                self.assertEqual([answer == "yes" for answer in answers], wanted)
                self.assertEqual((result.status, result.err), (int(not wanted[-1]), ""))

    def test_explain_shows_the_states_of_a_long_lookbehind(self) -> None:
        lines = self.brzo("explain", FAR_BEHIND, "abcc").out.splitlines()
        self.assertEqual([line.split()[-1] for line in lines[:6]], ["state", *"0123-"])


class Search(CommandTest):
    def test_grep_finds_each_match_however_it_gets_the_pattern(self) -> None:
        """The file is several blocks long."""
        self.write("text", "".join(text + "\n" for text in TEXTS) * 1200)
        for pattern, reference in PATTERNS.items():
            found = [re.findall(reference, text) for text in TEXTS]
            self.output("compile", "--lines", pattern, "-o", "saved")
            for way in ([pattern], ["--load", "saved"]):
                with self.subTest(pattern=pattern, way=way):
                    self.assertTrue(self.output("grep", "-o", *way, "text").split()
                                    == list(itertools.chain(*found)) * 1200)
                    self.assertEqual(int(self.output("grep", "-c", *way, "text")),
                                     1200 * sum(map(bool, found)))

    def test_a_lookaround_sees_only_its_line(self) -> None:
        text = "a\nb\r\n"
        self.assertEqual(self.output("grep", "-c", r"(?<![\s\S])[ab](?![\s\S])", stdin=text), "2\n")
        self.assertEqual(self.brzo("grep", r"(?<=a\s*)b", stdin=text), Result(1, ""))
        self.assertEqual(self.output("grep", "-zo", r"(?<=a\s*)b", stdin=text), "b\0")
        self.assert_error(self.brzo("grep", r"a(?=\n)", stdin=text), "pass -z")

    def test_replace_takes_a_group_from_a_lookahead(self) -> None:
        self.assertEqual(self.output("grep", "--replace", "$1", r"\d+(?=(px|em))", stdin="3em 4\n"),
                         "emem 4\n")

    def test_lex_takes_trailing_context_with_one_mode_or_several(self) -> None:
        rules = "\n".join([r"call = [a-z]+(?= *\()", "name = [a-z]+", r"real = \d+\.(?!\.)\d*",
                           r"whole = \d+", r"skip comment = /\*(?>.*?\*/)", r"sign = \.\.|[()]",
                           r"skip space = \s", ""])
        for modes in ("", "push other in = <\nmode other\npop out = >\n"):
            tokens = self.output("lex", self.write("rules", rules + modes),
                                 stdin="f (x) /* a */ 1..2 /* b */ 3.")
            self.assertEqual(" ".join(line.split("\t")[1] for line in tokens.splitlines()),
                             "call sign name sign whole sign whole real")

    def test_a_rule_looks_behind_its_token(self) -> None:
        rules = self.write("rules", "field = (?<=[a-z]\\.)[a-z]+\nname = [a-z]+\nskip dot = \\.")
        self.assertEqual(self.output("lex", rules, stdin=".a.b"),
                         '1:2\tname\t"a"\n1:4\tfield\t"b"\n')
