"""brzo dump, in each format but C."""

import csv
import io
import itertools
import json
from typing import Any
from xml.etree import ElementTree

from harness import CommandTest

EXAMPLE = "a(b*|bcb)"
NEXT = [[1, None, None], [None, 2, None], [None, 3, 4], [None, 3, None], [None, 5, None],
        [None, None, None]]
ACCEPTING = [False, True, True, True, False, True]


class Dump(CommandTest):
    def table(self, *arguments: str) -> Any:
        table = json.loads(self.output("dump", "--format", "json", *arguments))
        for state in table["states"]:
            del state["regex"]
        return table

    def test_json(self) -> None:
        self.assertEqual(self.table(EXAMPLE), {
            "alphabet": "code points",
            "classes": [[[97, 97]], [[98, 98]], [[99, 99]]],
            "states": [{"accepting": yes, "next": row} for yes, row in zip(ACCEPTING, NEXT)]})

    def test_csv(self) -> None:
        rows = list(csv.reader(io.StringIO(self.output("dump", "--format", "csv", EXAMPLE))))
        self.assertEqual(rows[0], ["state", "accepting", "a", "b", "c", "regex"])
        self.assertEqual([[int(cell) if cell else None for cell in row[2:5]] for row in rows[1:]],
                         NEXT)
        self.assertEqual([row[1] == "true" for row in rows[1:]], ACCEPTING)

    def test_the_table_marks_start_and_accepting_states(self) -> None:
        rows = [line.split() for line in self.output("dump", "[0-9]+").splitlines()]
        self.assertEqual([row[:3] for row in rows[:3]],
                         [["state", "[0-9]", "regex"], [">", "0", "1"], ["*", "1", "1"]])

    def test_a_large_class_is_named_by_what_it_lacks(self) -> None:
        self.assertIn(r"  \w except [a-c]  ", self.output("dump", r"\w[a-c]"))

    def test_groups_are_plain_and_escapes_are_kept(self) -> None:
        self.assertIn("  \\(?:(ab)*\n", self.output("dump", r"\(?:(?:ab)*"))

    def test_one_language_gives_one_table(self) -> None:
        self.assertEqual(self.table("(a|b)*"), self.table("(a*b*)*"))
        self.assertEqual(self.table("-i", "a"), self.table("--syntax", "textbook", "A + a"))

    def test_the_empty_language_has_one_state(self) -> None:
        self.assertEqual(self.table("--syntax", "kleene", "a0"), {
            "alphabet": "code points", "classes": [], "states": [{"accepting": False, "next": []}]})

    def test_bytes(self) -> None:
        table = self.table("--bytes", "[^a]")
        self.assertEqual((table["alphabet"], table["classes"]), ("bytes", [[[0, 96], [98, 255]]]))

    def test_a_states_regex_is_its_language(self) -> None:
        states = json.loads(self.output("dump", "--format", "json", EXAMPLE))["states"]
        for state, language in zip(states, [EXAMPLE, "b*|bcb", "b*|cb", "b*", "b", ""]):
            self.output("equiv", state["regex"], language)

    def test_a_table_too_large_names_the_flag_that_allows_it(self) -> None:
        self.assert_error(self.brzo("dump", "--table-bytes", "20K", "[ab]*a[ab]{11}"),
                          "--table-bytes")
        self.assertEqual(len(self.table("--table-bytes", "20M", "[ab]*a[ab]{11}")["states"]), 4096)

    def test_another_limit_is_not_blamed_on_that_flag(self) -> None:
        result = self.brzo("dump", "((a{1000}){1000}){1000}")
        self.assert_error(result, "past the limit")
        self.assertNotIn("--table-bytes", result.err)

    def test_the_plan_depends_on_the_pattern(self) -> None:
        self.assertNotEqual(self.output("dump", "--plan", "Holmes"),
                            self.output("dump", "--plan", "[a-z]+"))

    def test_no_csv_cell_is_a_formula_or_spills(self) -> None:
        text = self.output("dump", "--format", "csv", '=@-,"\n;')
        rows = list(csv.reader(io.StringIO(text)))
        self.assertEqual([len(row) for row in rows], [10] * 9)
        self.assertEqual([cell for row in rows for cell in row if cell[:1] in list("=+-@")], [])

    def csv_rows(self, *arguments: str) -> list[list[str]]:
        text = self.output("dump", "--format", "csv", *arguments)
        return list(csv.reader(io.StringIO(text, newline="")))

    def test_no_csv_regex_reads_as_a_number_a_date_or_a_truth_value(self) -> None:
        """One pair of parentheses would make a number negative."""
        for pattern in ("0011", "1/2", "1e5", "1.5", "1,5", "5%", "€5", "12:30 PM", "2031-05-01",
                        "MAR1", "1-Dec", "-5", " 7"):
            self.assertEqual(self.csv_rows("--", pattern)[1][-1], f"(({pattern}))")
        for pattern in ("TRUE", "false", "#N/A", "'a", "=a"):
            self.assertEqual(self.csv_rows(pattern)[1][-1], f"({pattern})")
        for pattern in ("a1b", "01*", "test", "1|22", "0+1"):
            self.assertEqual(self.csv_rows(pattern)[1][-1], pattern)
        self.assertEqual(self.csv_rows("--syntax", "textbook", "0+1")[1][-1], "0+1")
        self.assertEqual(self.csv_rows("1e+5")[1][-1], "((1e+5))")
        rows = self.csv_rows("--syntax", "textbook", "0011")
        self.assertEqual(rows[0], ["state", "accepting", "0", "1", "regex"])
        self.assertEqual([row[-1] for row in rows[1:]],
                         ["((0011))", "((011))", "((11))", "((1))", "ε"])

    def test_a_textbook_regex_in_json_or_csv_reads_back(self) -> None:
        for syntax, character in itertools.product(("textbook", "kleene"), "\t\n\x1b\xa0 "):
            with self.subTest(syntax=syntax, character=character):
                flags, pattern = ["--syntax", syntax], f"a(\\{character}+bc)*"
                states = json.loads(self.output("dump", *flags, "--format=json", pattern))["states"]
                self.output("equiv", *flags, states[0]["regex"], pattern)
                self.output("equiv", *flags, states[1]["regex"], pattern[1:])
                self.assertEqual([row[-1] for row in self.csv_rows(*flags, pattern)[1:]],
                                 [state["regex"] for state in states])
        table = self.output("dump", "--syntax=textbook", "--bytes", "--format=json", "é")
        self.assertEqual([state["regex"] for state in json.loads(table)["states"]],
                         ["é", None, "ε"])

    def test_a_textbook_regex_for_people_reads_back_or_names_its_syntax(self) -> None:
        for command, *more in (["dump"], ["explain", "a"]):
            for pattern, shown in (("a\\\tb", "a\\\tb"), ("a\\\nb", r"boolean: a\nb"),
                                   ("a\x1b", r"boolean: a\x1B")):
                lines = self.brzo(command, "--syntax", "textbook", pattern, *more).out.split("\n")
                self.assertEqual(lines[1].split("  ")[-1].lstrip(), shown)

    def test_a_compact_graph_has_the_same_edges_and_no_regexes(self) -> None:
        full = self.output("dump", "--format", "dot", EXAMPLE).splitlines()
        compact = self.output("dump", "--format", "dot", "--compact", EXAMPLE).splitlines()
        self.assertEqual([line for line in compact if "->" in line],
                         [line for line in full if "->" in line])
        self.assertIn('  0 [label="0"];', compact)
        self.assertIn('  1 [label="1", peripheries=2];', compact)

    def test_a_long_regex_is_cut_visibly(self) -> None:
        pattern = "abcdefghij" * 8
        self.assertIn(f'"0\\n{pattern[:32]}…"', self.output("dump", "--format", "dot", pattern))
        self.assertIn(f" {pattern[:72]}…\n", self.output("dump", pattern))
        self.assertIn('"1\\n…"', self.output("dump", "--format", "dot", pattern * 20))

    def test_an_alphabet_narrows_the_table_and_stays_out_of_the_regexes(self) -> None:
        self.assertEqual(self.table("--syntax", "textbook", "--alphabet", "10", "~(.*11.*)"),
                         self.table("(0|10)*1?"))
        table = json.loads(self.output("dump", "--format", "json", "--alphabet", "ab", "a.b"))
        self.assertEqual([state["regex"] for state in table["states"]], ["a.b", ".b", "b", "()"])

    def test_graphviz_draws_labels_as_text(self) -> None:
        self.need("dot")
        pattern = r'"\\N&lt;<b>\n'
        graph = self.output("dump", "--format", "dot", "--name", "graph", pattern)
        drawing = ElementTree.fromstring(
            self.succeeded(self.run_program("dot", "-Tsvg", stdin=graph)))
        labels = [node.text for node in drawing.findall(".//{*}text")]
        for state in json.loads(self.output("dump", "--format", "json", pattern))["states"]:
            self.assertIn(state["regex"], labels)
        self.assertEqual(len(drawing.findall(".//{*}g[@class='edge']")), 12)
