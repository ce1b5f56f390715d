"""A pattern that GNU grep reads differently keeps its meaning, and gets a hint if it matters."""

from harness import CommandTest, Result

LOG = "sshd started\ncron ran\n"


class Hints(CommandTest):
    def assert_hint(self, result: Result, status: int, out: str, *words: str) -> None:
        self.assertEqual((result.status, result.out), (status, out))
        self.assertEqual(result.err.count("brzo: warning: "), 1, result.err)
        for word in words:
            self.assertIn(word, result.err)

    def test_an_operator_of_basic_regexes_gets_one_if_nothing_matches(self) -> None:
        for pattern, column in ((r"sshd\|cron", 4), (r"s\+hd", 1), (r"[s]\?hd", 3),
                                (r"\(ss\)hd", 0), (r"s\{2\}", 1)):
            with self.subTest(pattern=pattern):
                self.assert_hint(self.brzo("grep", "-e", "absent", "-e", pattern, stdin=LOG), 1, "",
                                 f"write {pattern[column + 1]},",
                                 f"\n  {pattern}\n  {' ' * column}^\n")

    def test_it_comes_once_whatever_is_printed(self) -> None:
        files = [self.write("one", LOG), self.write("two", LOG)]
        for flags, status, out in (("-q", 1, ""), ("-hc", 1, "0\n0\n"), ("-l", 1, ""),
                                   ("-o", 1, ""), ("-hv", 0, LOG * 2), ("-hvc", 0, "2\n2\n")):
            with self.subTest(flags=flags):
                self.assert_hint(self.brzo("grep", flags, r"sshd\|cron", *files), status, out,
                                 "write |,")

    def test_there_is_none_if_the_plain_character_is_found(self) -> None:
        files = [self.write("one", "a|b\nc\n"), self.write("two", LOG)]
        for flags in ("-n", "-q", "-c", "-co", "-l", "-o", "-v", "-vc", "-z", "-m1"):
            self.output("grep", flags, r"a\|b", *files)

    def test_there_is_none_if_gnu_grep_would_agree(self) -> None:
        for arguments in (["-E", r"a\|b"], ["-P", r"a\|b"], ["-F", "a|b"], ["-F", r"a\|b"],
                          [r"x\\|y"], [r"x[\|]"], [r"\Qa\|b\E"], [r"main\("],
                          ["--syntax", "textbook", r"a\|b"]):
            self.assertEqual(self.brzo("grep", *arguments, stdin=LOG), Result(1, ""), arguments)

    def test_a_posix_class_gets_one_if_the_text_goes_beyond_ascii(self) -> None:
        for name, text, instead in (("alpha", "привет", r"\pL"), ("alnum", "語", r"\pL\d"),
                                    ("upper", "Ж", r"\p{Lu}"), ("lower", "é", r"\p{Ll}"),
                                    ("punct", "«", r"\pP\pS"), ("space", "\u3000", r"\s")):
            with self.subTest(name=name):
                self.assert_hint(self.brzo("grep", "-E", f"[_[:{name}:]]", stdin=text), 1, "",
                                 f"[:{name}:]", f"write {instead} in", "\n    ^\n")
                self.assertEqual(self.output("grep", f"[_{instead}]", stdin=text), text + "\n")

    def test_that_comes_once_even_far_into_a_file_with_matches(self) -> None:
        self.write("text", "abc\n" * 500_000 + "где\n" + "123\n" * 100_000)
        self.assert_hint(self.brzo("grep", "-hc", "[[:alpha:]][[:alnum:]]", "text", "text"), 0,
                         "500000\n" * 2, "[:alpha:]")
        self.assert_hint(self.brzo("grep", "^[[:alpha:]]де", "text"), 1, "", "[:alpha:]")

    def test_a_posix_class_gets_none_where_unicode_changes_nothing(self) -> None:
        for arguments, text in ((["[[:alpha:]]"], "a € —"), (["[[:digit:][:space:]]"], "я 1"),
                                (["-P", "[[:alpha:]]"], "a я"), (["--bytes", "[[:alpha:]]"], "a я"),
                                (["-F", "[[:alpha:]]"], "[[:alpha:]] я"),
                                ([r"\Q[[:alpha:]]\E"], "[[:alpha:]] я")):
            self.assertEqual(self.output("grep", *arguments, stdin=text), text + "\n")
