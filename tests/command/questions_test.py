"""brzo match, explain, equiv, subset and compile."""

import os

from harness import CommandTest, Result

ENGINES = ["table", "derivative", "oracle"]


class Match(CommandTest):
    def test_every_engine_answers_alike(self) -> None:
        cases = [
            (["a(b*|bcb)"], "abcb", "abc"),
            (["-i", "straße"], "STRAßE", "STRASSE"),
            (["--syntax", "textbook", "(0+1)*1"], "101", "10"),
            (["--syntax", "kleene", "(a+1)(b+ba)*"], "", "aa"),
            (["--syntax", "boolean", r".*\d.*&~(.*password.*)"], "a1", "password1"),
            (["--bytes", ".."], "é", "e"),
            ([r"a\b.*"], "a b", "ab"),
        ]
        for engine in ENGINES:
            for arguments, good, bad in cases:
                with self.subTest(engine=engine, arguments=arguments):
                    self.assertEqual(self.brzo("match", "--engine", engine, *arguments, good, bad),
                                     Result(1, f'yes "{good}"\nno  "{bad}"\n'))

    def test_it_reads_lines_without_strings(self) -> None:
        self.assertEqual(self.output("match", r"\d*", stdin="1\n\n23"),
                         'yes "1"\nyes ""\nyes "23"\n')

    def test_invalid_utf8_matches_nothing_and_is_shown_escaped(self) -> None:
        for engine in ENGINES:
            self.assertEqual(self.brzo("match", "--engine", engine, ".*", b"\x1b\xff"),
                             Result(1, 'no  "\\x1B\\xFF"\n'))

    def test_explain_shows_each_derivative(self) -> None:
        result = self.brzo("explain", "éb*", "ébc")
        rows = [line.split() for line in result.out.splitlines()]
        self.assertEqual(rows[1:4], [["no", "éb*"], ['"é"', "yes", "b*"], ['"b"', "yes", "b*"]])
        self.assertEqual((result.status, rows[4][:2]), (1, ['"c"', "no"]))


class Compare(CommandTest):
    def test_no_comes_with_a_shortest_string_and_its_side(self) -> None:
        self.assertEqual(self.output("equiv", "(a|b)*", "(a*b*)*"), "equivalent\n")
        self.assertEqual(self.brzo("equiv", "a+", "a*"),
                         Result(1, 'not equivalent: only the second pattern matches ""\n'))
        self.assertEqual(self.brzo("equiv", "(?s).", "."),
                         Result(1, 'not equivalent: only the first pattern matches "\\n"\n'))
        self.assertEqual(self.output("subset", "a{2}", "a*"), "subset\n")
        self.assertEqual(self.brzo("subset", "--bytes", r"\xFF+", r"\xFF"),
                         Result(1, 'not a subset: only the first pattern matches "\\xFF\\xFF"\n'))

    def test_a_question_too_large_names_the_flag(self) -> None:
        self.assert_error(self.brzo("equiv", "--table-bytes", "50K", "[ab]*a[ab]{24}",
                                    "(a*b*)*a[ab]{23}(a|b)|c{40}"), "--table-bytes")


class Alphabet(CommandTest):
    def test_complements_and_witnesses_range_over_it(self) -> None:
        textbook = ["--syntax", "textbook", "--alphabet", "01"]
        self.assertEqual(self.output("equiv", *textbook, "~(0*)", "(0+1)*1(0+1)*"), "equivalent\n")
        self.assertEqual(self.brzo("subset", *textbook, "..", "0.+.0"),
                         Result(1, 'not a subset: only the first pattern matches "11"\n'))
        self.assertEqual(self.brzo("equiv", "--alphabet", "é]^\\", "[^]^\\\\]", "[^\\s\\S]"),
                         Result(1, 'not equivalent: only the first pattern matches "é"\n'))
        self.assertEqual(self.output("equiv", "--bytes", "--alphabet", b"\xff", ".", r"\xFF"),
                         "equivalent\n")

    def test_a_string_outside_it_does_not_match(self) -> None:
        for engine in ENGINES:
            self.assertEqual(self.brzo("match", "--engine", engine, "--alphabet", "01", "..", "01",
                                       "02"), Result(1, 'yes "01"\nno  "02"\n'))
        self.assertEqual([self.brzo("explain", "--alphabet", "01", ".*", text).status
                          for text in ("01", "021")], [0, 1])

    def test_a_character_that_it_lacks_and_a_range_get_warnings(self) -> None:
        self.assertIn('"2" is in the pattern', self.brzo("dump", "--alphabet", "01", "0|1|2").err)
        self.assertIn("not a range", self.brzo("dump", "--alphabet", "a-z", ".").err)
        self.assertIn("the comma", self.brzo("dump", "--alphabet", "{0,1}", ".").err)
        self.output("dump", "--alphabet", "01,", ".")
        self.output("dump", "--alphabet", "01", r"\d{2}[^1].")


class Stored(CommandTest):
    def test_a_stored_regex_keeps_its_options(self) -> None:
        self.output("compile", "-i", "--syntax", "textbook", "a + bc", "-o", "saved")
        for engine in ENGINES:
            self.assertEqual(self.brzo("match", "--engine", engine, "--load", "saved", "BC", "ac"),
                             Result(1, 'yes "BC"\nno  "ac"\n'))

    def test_grep_searches_by_lines_however_it_was_stored(self) -> None:
        for command in (["compile"], ["compile", "--lines"]):
            self.output(*command, "-e", "^b[^x]*", "-e", "d$", "-o", "saved")
            self.assertEqual(self.output("grep", "-o", "--load", "saved", stdin="ab\nbc\ndad\ne\n"),
                             "bc\nd\n")

    def test_a_damaged_file_is_refused(self) -> None:
        self.output("compile", "abc", "-o", "saved")
        saved = (self.folder / "saved").read_bytes()
        for damaged in (b"", b"abc\n", saved[:-1], saved[:20] + b"\xAA" + saved[21:]):
            self.assert_error(self.brzo("match", "--load", self.write("bad", damaged), "a"),
                              "bad: ")

    def test_a_failure_leaves_the_old_file_whole(self) -> None:
        self.write("saved", "old")
        self.assert_error(self.brzo("compile", "(", "-o", "saved"))
        self.assert_error(self.shell('ulimit -f 1; "$@" compile "[ab]*a[ab]{9}" -o saved'),
                          "saved: File too large")
        self.assertEqual(os.listdir(self.folder), ["saved"])
        self.assertEqual((self.folder / "saved").read_text(), "old")

    def test_replacing_keeps_a_link_and_permissions(self) -> None:
        real = self.folder / self.write("real", "old")
        real.chmod(0o640)
        (self.folder / "link").symlink_to("real")
        self.output("compile", "a", "-o", "link")
        self.output("match", "--load", "real", "a")
        self.assertEqual(real.stat().st_mode & 0o777, 0o640)
