"""Warnings, the remedies that messages offer, and user text in messages."""

import re

from harness import CommandTest, Result


class Warnings(CommandTest):
    def test_a_warning_shows_its_place_and_changes_no_answer(self) -> None:
        result = self.brzo("grep", r"é\<", stdin="é<\né\n")
        self.assertEqual((result.status, result.out), (0, "é<\n"))
        self.assertRegex(result.err, r"\Abrzo: warning: .*start of a word.*\n  é\\<\n   \^\n\Z")

    def test_every_command_warns_once(self) -> None:
        pattern = "a{,2}"
        texts = [self.write("one", pattern), self.write("two", pattern)]
        runs = [["grep", pattern, *texts], ["dump", pattern], ["dump", "--plan", pattern],
                ["explain", pattern, pattern], ["equiv", pattern, r"a\{,2}"],
                ["subset", r"a\{,2}", pattern], ["compile", pattern, "-o", "saved"],
                ["lex", self.write("rules", "rule = " + pattern), "one"],
                *(["match", "--engine", engine, pattern, pattern, pattern]
                  for engine in ("table", "derivative", "oracle"))]
        for arguments in runs:
            with self.subTest(arguments=arguments):
                result = self.brzo(*arguments)
                self.assertEqual((result.status, result.err.count("brzo: ")), (0, 1))
                self.assertIn("write {0,2}", result.err)

    def test_literal_text_and_a_saved_regex_get_none(self) -> None:
        self.assertEqual(self.output("grep", "-F", r"\<[[", stdin="\\<[[\n"), "\\<[[\n")
        self.brzo("compile", r"\<", "-o", "saved")
        self.assertEqual(self.output("grep", "--load", "saved", stdin="<\n"), "<\n")

    def test_a_list_gets_its_first_warnings_by_line_and_a_count_of_the_rest(self) -> None:
        err = self.brzo("grep", "-f", self.write("list", "a\n\n" + "\\<b\n" * 1000)).err
        self.assertEqual(re.findall(r"list:(\d+): ", err), [str(line) for line in range(3, 23)])
        self.assertTrue(err.endswith("and 980 more like these\n"), err)

    def test_places_count_blank_lines_and_start_again_in_each_file(self) -> None:
        files = [self.write("one", "a\n\\<\n\n \n\\<\n"), self.write("none", "\n"),
                 self.write("two", "\\<\n\nb\n\\<")]
        err = self.brzo("grep", "-e", r"\<", *(f"--file={name}" for name in files)).err
        self.assertEqual(re.findall(r"warning: (\S*?)(?:: )?\\< is", err),
                         ["", "one:2", "one:5", "two:1", "two:4"])

    def test_a_lazy_repeat_in_a_rule_gets_one(self) -> None:
        self.write("rules", "comment = /\\*.*?\\*/\n")
        self.assertRegex(self.brzo("lex", "--syntax", "perl", "rules").err,
                         r"\Abrzo: warning: rules:1: .*lazy")


class Remedies(CommandTest):
    def test_a_command_mended_as_its_message_says_works(self) -> None:
        self.write("folder/text", "-n\nab\n")
        self.write("legacy", "thé\n".encode("cp1252"))
        self.write("wide", "cat\n".encode("utf-16le"))
        self.write("mac", "a\rb\r")
        self.output("compile", "A", "-o", "saved")
        large = "'[ab]*a[ab]{9}' '(a*b*)*a[ab]{4}[ab]{5}'"
        cases = [
            ("brzo grep -. folder/text", "put -- before", "brzo grep -- -. folder/text", "-n\n"),
            (r"brzo grep 'n\na'", "pass -z", r"brzo grep -zc 'n\na' folder/text", "1\n"),
            ("brzo match --load folder/text a", "`brzo compile`",
             "brzo compile a -o new; brzo match --load new a", 'yes "a"\n'),
            ("brzo grep ab folder", "pass -r", "brzo grep -r ab folder", "folder/text:ab\n"),
            (r"brzo grep 'b\n'", "write $", "brzo grep 'b$' folder/text", "ab\n"),
            (r"brzo grep $'\xe9'", "pass --bytes", r"brzo grep -c --bytes $'\xe9' legacy", "1\n"),
            (r"brzo grep 'h\C'", "pass --bytes, and write (?s:.)",
             "brzo grep -c --bytes 'h(?s:.)' legacy", "1\n"),
            ("brzo grep é legacy", "--encoding windows-1252",
             "brzo grep --encoding windows-1252 é legacy", "thé\n"),
            ("brzo grep cat wide", "--encoding UTF-16LE",
             "brzo grep --encoding UTF-16LE cat wide", "cat\n"),
            ("brzo grep ^b mac", r"tr '\r' '\n'", r"tr '\r' '\n' < mac | brzo grep ^b", "b\n"),
            ("brzo match -i --load saved a", "pass -i to `brzo compile`",
             "brzo compile -i A -o saved; brzo match --load saved a", 'yes "a"\n'),
            (f"brzo equiv --table-bytes 1K {large}", "--table-bytes 1G",
             f"brzo equiv --table-bytes 1G {large}", "equivalent\n"),
        ]
        define = 'command=("$@"); brzo() { "${command[@]}" "$@"; }; '
        for faulty, advice, mended, wanted in cases:
            with self.subTest(faulty=faulty):
                self.assertIn(advice, self.shell(define + faulty).err)
                result = self.shell(define + mended)
                if "does not know the encoding" not in result.err:  # As under an emulator.
                    self.assertEqual(result, Result(0, wanted))


class UserText(CommandTest):
    def test_none_reaches_a_message_unescaped(self) -> None:
        bad = "\x1b[2J\r\u009b\u202e"
        name = self.write(bad + "\n", b"\xff\n")
        runs = [[bad], ["grep", "--" + bad], ["grep", "-" + bad], ["grep", "--count=" + bad, "a"],
                ["dump", "a", bad], ["dump", "--name", bad, "a"], ["dump", "--syntax", bad, "a"],
                ["dump", "--table-bytes", bad, "a"], ["grep", "--encoding", bad, "a"],
                ["grep", "--replace", "${" + bad + "\n}", "a"], ["grep", bad + "("],
                ["grep", r"\<\Q" + bad], ["grep", "a", "missing" + name], ["grep", "é", name],
                ["grep", "-f", name], ["match", "--load", name], ["compile", "a", "-o", name + "/"],
                ["grep", "--encoding", "\x1b\nascii", "a", self.write("text", b"\xff")],
                ["lex", self.write("no-rule", bad + "\n")],
                ["match", "--alphabet", bad + "\udcff", "a"], ["grep", "-A", bad, "a"],
                ["lex", self.write("no-mode", "push \x1b a = a")],
                ["lex", self.write("useless", "\x1b = ()")],
                ["lex", self.write("rules", "a = a"), self.write("input", bad + "\n")]]
        for arguments in runs:
            with self.subTest(arguments=arguments):
                err = self.brzo(*arguments).err
                self.assertIn("\\x1B", err)
                for line in err.split("\n")[:-1]:
                    self.assertTrue(line.isprintable(), repr(line))
                    self.assertRegex(line, r"\A(brzo: |  |See `)")
