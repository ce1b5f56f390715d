"""brzo lex."""

import json

from harness import ROOT, CommandTest, Result

RULES = "# A comment.\nskip space = \\s+\n\nif = if\nword = \\pL+  \nquoted = \"[^\"]*\"\n"


class Lex(CommandTest):
    def lex(self, rules: str, text: str, *flags: str) -> Result:
        return self.brzo("lex", *flags, self.write("rules", rules), stdin=text)

    def test_the_longest_match_wins_and_then_the_earlier_rule(self) -> None:
        self.assertEqual(self.lex(RULES, "é if\n iffy"),
                         Result(0, '1:1\tword\t"é"\n1:3\tif\t"if"\n2:2\tword\t"iffy"\n'))

    def test_json_lines(self) -> None:
        lines = self.succeeded(self.lex(RULES, 'a "\\\n"', "--format", "json")).splitlines()
        self.assertEqual([json.loads(line) for line in lines],
                         [{"rule": "word", "text": "a", "line": 1, "column": 1},
                          {"rule": "quoted", "text": '"\\\n"', "line": 1, "column": 3}])

    def test_input_that_no_rule_matches_is_placed(self) -> None:
        result = self.lex(RULES, "a\né 1")
        self.assert_error(result, '<stdin>:2:3: no rule matches "1"')
        self.assertEqual(len(result.out.splitlines()), 2)

    def test_the_last_newline_needs_no_rule(self) -> None:
        for text in ("a", "a\n"):
            self.assertEqual(self.lex("a = a", text), Result(0, '1:1\ta\t"a"\n'))

    def test_a_token_holds_only_input(self) -> None:
        for text in ("ab", "ab\n", "a\nb", "ab\r", "é" * 400_000):
            token = self.succeeded(self.lex("text = [^<]+", text, "--format", "json"))
            self.assertEqual(json.loads(token)["text"], text)
        self.assertEqual(self.lex("line = a\\n\nlast = a\\z\nend = \\n", "a\na"),
                         Result(0, '1:1\tline\t"a\\n"\n2:1\tlast\t"a"\n'))
        self.assert_error(self.lex("a = a", "ab"), '1:2: no rule matches "b"')

    def test_a_faulty_rule_is_placed(self) -> None:
        self.assert_error(self.lex("a = a\n\nb = b)", ""), "rules:3: ", "b)\n   ^")
        self.assert_error(self.lex("a = a\nb b", ""), "rules:2: ", "NAME = PATTERN")
        self.assert_error(self.lex("# Nothing.\n", ""), "holds no rules")

    def test_a_useless_rule_gets_a_warning(self) -> None:
        result = self.lex("word = [a-z]+\nif = if\nnone = ()", "if")
        self.assertEqual((result.status, result.out), (0, '1:1\tword\t"if"\n'))
        self.assertRegex(result.err,
                         r"\Abrzo: warning: rules:2: .*\nbrzo: warning: rules:3: .*\n\Z")

    def test_the_example_rules_read_c(self) -> None:
        rules = (ROOT / "tools/examples/c.rules").read_text()
        tokens = self.succeeded(self.lex(rules, "int i /* a\n*/ >>= 1e+5 /**/ u8\"*/\" '\\''"))
        self.assertEqual([line.split("\t")[1] for line in tokens.splitlines()],
                         ["keyword", "identifier", "punctuator", "number", "string", "character"])

    def test_a_comment_after_a_rule_gets_a_warning(self) -> None:
        self.assertRegex(self.lex("a = a  # The letter.", "").err,
                         r"\Abrzo: warning: rules:1: .*of its own.*\n  a  # The.*\n     \^\n\Z")
        for pattern in ("#.*", "a#", r"a \#", r"a\ #", "[ #]", "[] #]", "(?x) a # The letter."):
            self.assertEqual(self.lex("a = " + pattern, ""), Result(0, ""), pattern)

    def test_modes_nest_as_strings_and_expressions_do(self) -> None:
        rules = (ROOT / "tools/examples/interpolation.rules").read_text()
        tokens = self.succeeded(self.lex(rules, '"a ${ {x} "$\\"${1}" } b" y\n'))
        self.assertEqual(" ".join(line.split("\t")[1] for line in tokens.splitlines()),
                         "quote text embed open name close quote text escape embed number close "
                         "quote close text quote name")

    def test_skipped_tokens_change_the_mode_too(self) -> None:
        rules = ("word = [a-z]+\nskip push note in = <\n"
                 "mode note\nskip push note in = <\nskip pop out = >\nskip any = [^<>]+\n")
        self.assertEqual(self.lex(rules, "a<b<c>\n>d\n"),
                         Result(0, '1:1\tword\t"a"\n2:2\tword\t"d"\n'))

    def test_the_words_of_modes_are_still_names(self) -> None:
        rules = "mode = m\npush = u\npop=o\nskip pop = s\nskip push = s2"
        self.assertEqual(self.lex(rules, "musos2"),
                         Result(0, '1:1\tmode\t"m"\n1:2\tpush\t"u"\n1:4\tpop\t"o"\n'))

    def test_a_text_that_does_not_nest_is_placed(self) -> None:
        rules = (ROOT / "tools/examples/interpolation.rules").read_text()
        self.assert_error(self.lex(rules, 'a\n "b'), '2:2: the mode "string" starts here')
        self.assert_error(self.lex(rules, "{}}"), '1:3: "}" pops a mode, but none was pushed')
        self.assert_error(self.lex(rules, '"${?'), '1:4: no rule of the mode "code" matches "?"')

    def test_a_faulty_mode_is_placed(self) -> None:
        self.assert_error(self.lex("a = a\npush m b = b", ""), 'rules:2: there is no mode "m"')
        self.assert_error(self.lex("a = a\nmode m", ""), 'rules:2: the mode "m" has no rules')
        self.assert_error(self.lex("a = a\nmode main\nb = b", ""), "rules:2: ", "at rules:1")
        self.assert_error(self.lex("push m a = a\nmode m\nb = (", ""), "rules:3: ")
        self.assertIn('rules:2: no rule pushes the mode "m"',
                      self.lex("a = a\nmode m\nb = b", "").err)
