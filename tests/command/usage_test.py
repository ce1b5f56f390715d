"""Help, the command line's errors, and that the manuals name every option."""

import re

from harness import ROOT, CommandTest, Result

COMMANDS = ["dump", "match", "explain", "grep", "equiv", "subset", "lex", "compile"]


class Usage(CommandTest):
    def test_version(self) -> None:
        self.assertRegex(self.output("--version"), r"\Abrzo \d+\.\d+\.\d+\n\Z")

    def test_each_command_has_help_whose_examples_run(self) -> None:
        self.write("main.c", "#include <stdio.h>\nint main(void) { free(0); } /* TODO */\n")
        self.write("words.txt", "main\n")
        self.write("c.rules", (ROOT / "tools/examples/c.rules").read_bytes())
        for command in COMMANDS:
            self.assertIn(f"  {command} ", self.output("--help"))
            examples = self.output(command, "--help").split("Examples:\n")[1].split("\n\n")[0]
            for example in examples.splitlines():
                with self.subTest(example=example):
                    line = example.split(" | dot ")[0].replace(" brzo ", ' "$@" ')
                    result = self.shell(line)
                    self.assertIn(result.status, (0, 1) if command in COMMANDS[4:6] else (0,))
                    self.assertEqual(result.err, "")

    def test_the_man_page_names_every_option(self) -> None:
        page = (ROOT / "tools/brzo/brzo.1").read_text().replace("\\-", "-")
        for command in COMMANDS:
            options = re.findall(r"^  (?:-\w,)?(--[\w-]+)", self.output(command, "--help"), re.M)
            self.assertIn("--syntax", options)
            self.assertEqual([each for each in options if each not in page], [])

    def test_a_bad_command_line_names_its_cause(self) -> None:
        cases: list[tuple[list[str], str]] = [
            ([], "name a command"),
            (["dunp", "a"], '"dunp" is not a command'),
            (["dump"], "too few arguments"),
            (["dump", "a", "b"], '"b" is one argument too many'),
            (["equiv", "a"], "too few arguments"),
            (["dump", "--format", "xml", "a"], "table|json|csv|dot|c"),
            (["dump", "--syntax", "posix", "a"], "perl|boolean|textbook|kleene"),
            (["dump", "--table-bytes", "lots", "a"], "--table-bytes"),
            (["dump", "--table-bytes=-1", "a"], "--table-bytes"),
            (["dump", "--plan", "--format", "c", "a"], "--plan"),
            (["grep", "--frobnicate", "a"], 'unknown option "--frobnicate"'),
            (["grep", "--encoding", "klingon", "a"], '"klingon"'),
            (["grep", "--load", "file", "-i"], "brzo compile"),
            (["grep", "\udce9"], "--bytes"),
            (["compile", "a"], "--output"),
            (["grep", "-ne"], "-e needs a value"),
            (["grep", "-n§", "a"], 'unknown option "-§"'),
            (["dump", "--color", "a"], 'unknown option "--color"\n'),
            (["grep", "-nj", "a"], 'unknown option "-j" in "-nj"\n'),
            (["grep", "-A", "x", "a"], '-A: "x" is not a number of lines'),
            (["grep", "-m", "-x", "a"], '-m: "-x" is not a number of lines'),
            (["grep", "--bytes", r"\x{100}"], "with --bytes a character is a byte"),
            (["grep", "--context=-1", "a"], '-C: "-1" is not a number of lines'),
            (["grep", "--count=x", "a"], "--count takes no value"),
            (["grep", "-EF", "a"], "-E cannot be used with -F"),
            (["grep", "-P", "--syntax", "boolean", "a"], "-P cannot be used with this --syntax"),
            (["dump", "--compact", "a"], "add --format dot"),
            (["dump", "--plan", "--alphabet", "a", "a"], "--alphabet cannot be used with --plan"),
            (["equiv", "--alphabet=", "a", "a"], "--alphabet is empty"),
            (["equiv", "--alphabet", "\udce9", "a", "a"], "pass --bytes"),
            (["grep", "--no-filename"], "too few arguments"),
        ]
        for arguments, words in cases:
            with self.subTest(arguments=arguments):
                self.assert_error(self.brzo(*arguments), words)

    def test_operands_are_taken_as_they_are(self) -> None:
        self.assertEqual(self.output("match", "--", "-.*", "--help"), 'yes "--help"\n')
        self.assertEqual(self.output("match", "[a,b]", ","), 'yes ","\n')
        self.assertEqual(self.output("match", "", ""), 'yes ""\n')
        self.assertEqual(self.output("match", "grep|[+]+", "grep", "++"), 'yes "grep"\nyes "++"\n')
        self.assertEqual(self.output("grep", "-e", "[x,y]", "-e", "-n", stdin=",\n-n\nz\n"),
                         ",\n-n\n")

    def test_a_value_arrives_byte_for_byte_however_it_is_given(self) -> None:
        values = ["[0-9]", "[a,b]", "[]", "[[aabb]]", "[[]]", "{}", "%%", "++", "--", "--color",
                  "--replace=", "-h", "=a", '"a"', "'a b'", "`a`", " a ", 'B"(\\x41)"', "\\n", "é"]
        for value in values:
            ways = [["--", value], ["-e", value], ["-e" + value], ["-e", value, "-e", value],
                    ["-Fe", value], ["--regexp", value], ["--regexp=" + value]]
            for way in ways:
                with self.subTest(way=way):
                    self.assertEqual(self.output("grep", "-Fx", *way, stdin=f"%%%\n{value}\n7\n"),
                                     value + "\n")
            with self.subTest(value=value):
                self.assertEqual(self.output("grep", "--replace", value, "a", stdin="a"),
                                 value + "\n")
                self.output("compile", "a", "-o", value)
                self.assertEqual(self.output("grep", "--load", value, stdin="a"), "a\n")
                self.write(value, "a\n")
                self.assertEqual(self.output("grep", "-Hf", value, "--", value), value + ":a\n")
                glob = re.sub(r"[\[\\]", r"\\\g<0>", value)
                self.assertEqual(self.output("grep", "-rl", "--include", glob, "a"), value + "\n")

    def test_a_class_is_not_unpacked(self) -> None:
        self.assertEqual(self.output("grep", "[0-9]", stdin="7\n"), "7\n")
        self.assertEqual(self.brzo("equiv", "[ab]", "ab").status, 1)

    def test_what_cannot_be_an_option_is_an_operand(self) -> None:
        self.assertEqual(self.output("match", "[-].*", "-5", "---", "- a", "-").count("yes"), 4)

    def test_a_bad_pattern_is_shown_with_a_caret(self) -> None:
        for arguments in (["dump"], ["match"], ["grep"], ["equiv", "a"], ["compile", "-o", "x"]):
            with self.subTest(arguments=arguments):
                result = self.brzo(*arguments, "é中)b")
                self.assert_error(result, "\n  é中)b\n     ^\n")
                self.assertEqual(result.out, "")

    def test_a_full_disk_is_an_error(self) -> None:
        self.assert_error(self.shell('"$@" dump a > /dev/full'), "No space left")
        self.assert_error(self.shell('echo a | "$@" grep a > /dev/full'), "No space left")

    def test_a_size_takes_a_unit(self) -> None:
        for size in ("2048", "2K", "2kb", "2 KiB"):
            self.assert_error(self.brzo("dump", "--table-bytes", size, "[ab]*a[ab]{9}"),
                              "more than 2048 bytes")

    def test_no_is_not_an_error(self) -> None:
        self.assertEqual(self.brzo("match", "a", "a", "b"), Result(1, 'yes "a"\nno  "b"\n'))
