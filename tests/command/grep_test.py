"""brzo grep: its flags, its files and pipes, and its likeness to ripgrep."""

import os
import pty
import subprocess

from harness import COMMAND, SEED, CommandTest, Result

TEXT = "one two\n\nthree, twofold\nTwo\n"


class Grep(CommandTest):
    def test_flags(self) -> None:
        cases = [
            (["two"], "one two\nthree, twofold\n"),
            (["-c", "o"], "3\n"),
            (["-co", "o"], "5\n"),
            (["-nb", "^t"], "3:9:three, twofold\n"),
            (["-ob", "tw."], "4:two\n16:two\n"),
            (["-vn", "two"], "2:\n4:Two\n"),
            (["-iw", "two"], "one two\nTwo\n"),
            (["-ix", "two"], "Two\n"),
            (["-n", "^$"], "2:\n"),
            (["-l", "two"], "text\n"),
            (["-q", "two"], ""),
            (["-H", "Two"], "text:Two\n"),
            (["-o", "-F", "-e", "o.e", "-e", ", "], ", \n"),
            (["-o", "--longest", "T|Two"], "Two\n"),
            (["--replace", "$2 ${a}$$", "(?<a>one) (two)"], "two one$\n"),
            (["--replace=", "e t"], "onwo\n"),
            (["--color=always", "Tw"], "\x1b[0m\x1b[1m\x1b[31mTw\x1b[0mo\n"),
            (["--syntax", "boolean", "-x", ".*two.*&~(.*fold)"], "one two\n"),
        ]
        self.write("text", TEXT)
        for arguments, wanted in cases:
            with self.subTest(arguments=arguments):
                self.assertEqual(self.brzo("grep", *arguments, "text"), Result(0, wanted))

    def test_h_with_a_pattern_leaves_file_names_out(self) -> None:
        files = [self.write("folder/one", "a\n"), self.write("folder/two", "ab\n")]
        for arguments in (["-h", "a", *files], ["-Hh", "-e", "a", *files], ["-rh", "a"],
                          ["--no-filename", "a", *files]):
            self.assertEqual(self.output("grep", *arguments), "a\nab\n")
        self.assertEqual(self.output("grep", "-hH", "b", files[1]), "folder/two:ab\n")
        self.assertEqual(self.output("grep", "-hc", "b", *files), "0\n1\n")
        self.assertEqual(self.output("grep", "-hl", "b", *files), "folder/two\n")
        self.assertEqual(self.output("grep", "-he", "a", stdin="a\n"), "a\n")
        self.assertEqual(self.brzo("grep", "-qh", "absent", *files), Result(1, ""))

    def test_h_without_a_pattern_is_help(self) -> None:
        self.assertEqual(self.output("grep", "-h"), self.output("grep", "--help"))

    def test_a_pattern_after_bundled_flags_may_look_like_an_option(self) -> None:
        self.assertEqual(self.output("grep", "-ne", "--color", stdin="ls --color\n"),
                         "1:ls --color\n")

    def test_color_takes_the_next_argument_only_if_that_says_when(self) -> None:
        self.assertEqual(self.output("grep", "--color", "a", stdin="a\n"), "a\n")
        self.assertIn("\x1b[31ma", self.output("grep", "--color", "always", "a", stdin="a\n"))

    def test_no_match(self) -> None:
        self.assertEqual(self.brzo("grep", r"two\s+three", stdin=TEXT), Result(1, ""))
        self.assertEqual(self.brzo("grep", "-c", "", stdin=""), Result(1, "0\n"))
        self.assertEqual(self.brzo("grep", "-f", self.write("none", "\n"), stdin=TEXT),
                         Result(1, ""))

    def test_what_cannot_work_is_refused(self) -> None:
        self.assert_error(self.brzo("grep", r"a\nb"), "line end")
        self.assert_error(self.brzo("grep", "--replace", "$2", "(a)"), "--replace")
        self.assert_error(self.brzo("grep", "-f", self.write("list", "a\n\nb)\n")), "list:3: ")
        self.write("text", TEXT)
        self.assert_error(self.shell('"$@" grep o text >> text'), "also the output")

    def test_it_goes_on_after_an_unreadable_file(self) -> None:
        self.write("folder/text", TEXT)
        result = self.brzo("grep", "Two", "missing", "folder", "folder/text")
        self.assert_error(result, "missing: No such file", "folder: Is a directory")
        self.assertEqual(result.out, "folder/text:Two\n")
        self.assertEqual(self.brzo("grep", "-q", "Two", "missing", "folder/text").status, 0)

    def test_recursion_is_in_order_and_passes_over_links_and_pipes(self) -> None:
        for name in ("b", "a/z", "a/.y"):
            self.write(name, "x\n")
        (self.folder / "a/loop").symlink_to("..")
        os.mkfifo(self.folder / "pipe")
        self.assertEqual(self.output("grep", "-r", "x"), "a/.y:x\na/z:x\nb:x\n")

    def test_a_binary_file_gives_one_line(self) -> None:
        self.assertEqual(self.output("grep", "a.", stdin=b"ab\n\0\0\xff\nac\n"),
                         'binary file matches (found "\\0" byte around offset 3)\n')

    def test_lines_longer_than_a_block(self) -> None:
        text = "a\n" + "é" * 700_000 + "b\nb"
        self.assertEqual(self.output("grep", "-nbo", "b", stdin=text),
                         "2:1400002:b\n3:1400004:b\n")

    def test_a_closed_pipe_ends_it_quietly(self) -> None:
        self.assertEqual(self.shell('yes | "$@" grep y | head -1'), Result(0, "y\n"))

    def test_a_closed_pipe_keeps_the_status_so_far(self) -> None:
        self.write("big", "x\n" * 500_000)
        result = self.shell('"$@" grep -h x missing big | head -1; exit "${PIPESTATUS[0]}"')
        self.assert_error(result, "missing: No such file")
        self.assertEqual(result.out, "x\n")
        self.write("small", "x\n")
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for arguments, status, says in (("-s x missing big", 2, b""), ("-c y small", 1, b""),
                                        ("x small missing", 2, b"brzo: missing:"),
                                        ("-o x big", 0, b""), ("-l x big", 0, b"")):
            done = subprocess.run([*COMMAND, "grep", *arguments.split()], cwd=self.folder,
                                  stdout=writer, stderr=subprocess.PIPE, check=False)
            self.assertEqual((done.returncode, done.stderr[:14]), (status, says), arguments)

    def test_a_line_from_a_pipe_is_printed_before_the_next_comes(self) -> None:
        with subprocess.Popen([*COMMAND, "grep", "a"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, bufsize=0) as process:
            assert process.stdin and process.stdout
            process.stdin.write(b"a\n")
            self.assertEqual(process.stdout.readline(), b"a\n")

    def test_a_terminal_gets_colour(self) -> None:
        screen, terminal = pty.openpty()
        subprocess.run([*COMMAND, "grep", "a"], input=b"a\n", stdout=terminal, check=True,
                       env={**os.environ, "TERM": "xterm", "NO_COLOR": ""})
        self.assertIn(b"\x1b[31ma", os.read(screen, 100))
        os.close(screen)
        os.close(terminal)


class LikeRipgrep(CommandTest):
    def random_text(self, lines: int) -> str:
        letters = "aaabbcAB  é-1"
        return "".join("".join(self.random.choices(letters, k=self.random.randrange(12))) + "\n"
                       for _ in range(lines))

    def compare(self, arguments: list[str]) -> None:
        with self.subTest(seed=SEED, arguments=arguments):
            wanted = self.run_program("rg", "--no-config", "-j1", "--include-zero", *arguments)
            got = self.brzo("grep", *arguments)
            self.assertEqual((got.status, got.err), (wanted.status, ""))
            for line, wanted_line in zip(got.out.split("\n"), wanted.out.split("\n")):
                self.assertEqual(line, wanted_line)
            self.assertEqual(len(got.out), len(wanted.out))

    def test_random_searches(self) -> None:
        self.need("rg")
        self.write("one", self.random_text(40))
        self.write("two", self.random_text(5) + "ab")
        atoms = ["a", "b", "ab", "é", ".", r"\w", "[^a]", " ", r"\d"]
        flags = ["-c", "-o", "-n", "-b", "-v", "-x", "-l", "-H", "-i", "--color=always",
                 "--replace=<${0}>"]
        for _ in range(200):
            # The last atom rules out empty matches, on which ripgrep's releases differ.
            pattern = (self.random.choice(["", "", "^"]) + self.random_pattern(atoms, 2) +
                       self.random.choice(atoms) + self.random.choice(["", "", "$", r"\b"]))
            self.compare([*self.random.sample(flags, self.random.randrange(4)), "-e", pattern,
                          *self.random.choice([["one"], ["one", "two"]])])

    def test_a_file_of_many_blocks(self) -> None:
        self.need("rg")
        self.write("text", self.random_text(10_000) * 10)
        for arguments in (["-nb", "abc"], ["-nbo", r"é\w+"], ["-vn", r"\w"], ["-c", "^$"],
                          ["-c", "a"], ["-w", "ab"], ["-vc", "b$"], [""]):
            self.compare([*arguments, "text"])
