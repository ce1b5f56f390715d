"""brzo grep prints what GNU grep does, and ends with the same status."""

import itertools
import os
import subprocess

from harness import COMMAND, SEED, CommandTest, Result

SMALL = "a1\nb\na2\na3\nc\nd\ne\na4\nf\n\ng\na5"
# Each group's members exclude one another, or differ from GNU grep's together, as the manual says.
FLAGS = [["-A0", "-A1", "-A3"], ["-B1", "-B4"], ["-C0", "-C2"], ["-m0", "-m1", "-m3"],
         ["-v", "-o"], ["-n"], ["-b"], ["-h", "-H"], ["-Z"], ["-w", "-x"], ["-i"], ["-a", "-I"],
         ["-s"], ["--line-buffered"]]
SUMMARIES = ["-c", "-l", "-L", "-q"]


class LikeGnuGrep(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.need("grep")
        if "GNU grep" not in self.run_program("grep", "--version").out:
            self.skipTest("grep is not GNU grep")

    def compare(self, *arguments: str, stdin: str = "") -> None:
        with self.subTest(seed=SEED, arguments=arguments):
            syntax = [] if {"-F", "-E", "-P"} & set(arguments) else ["-E"]
            wanted = self.run_program("env", "LC_ALL=C", "grep", *syntax, *arguments, stdin=stdin)
            got = self.brzo("grep", *arguments, stdin=stdin)
            self.assertEqual((got.status, bool(got.err)), (wanted.status, bool(wanted.err)),
                             got.err)
            if "-r" in arguments or "-R" in arguments:  # GNU grep keeps the directory's order.
                self.assertCountEqual(got.out.split("\n"), wanted.out.split("\n"))
            elif got.out != wanted.out:
                at = max(len(os.path.commonprefix([got.out, wanted.out])) - 50, 0)
                self.assertEqual(got.out[at:at + 200], wanted.out[at:at + 200])

    def random_flags(self) -> list[str]:
        flags = [self.random.choice(group)
                 for group in self.random.sample(FLAGS, self.random.randrange(1, 7))]
        if self.random.random() < 0.25:
            flags.append(self.random.choice(SUMMARIES[1:] if "-o" in flags else SUMMARIES))
        return flags

    def random_text(self, lines: int, end: str = "\n") -> str:
        return "".join("".join(self.random.choices("aabbcA 1", k=self.random.randrange(7))) + end
                       for _ in range(lines))

    def test_each_flag_alone(self) -> None:
        files = [self.write("one", SMALL), self.write("two", "b\n"), self.write("empty", "")]
        long_names = ["--after-context=1", "--before-context=1", "--context=1", "--max-count=2",
                      "--files-without-match", "--no-messages", "--text", "--null", "--null-data",
                      "-m99999999999999999999", "-C99999999999999999999", "-E", "-P", "-m-1"]
        for flag in [*itertools.chain(*FLAGS), *SUMMARIES, *long_names]:
            self.compare(flag, "a", *files)
            self.compare(flag, "z", "missing", "two")

    def test_the_later_of_two_flags_wins_where_it_does_in_gnu_grep(self) -> None:
        files = [self.write("one", SMALL), self.write("two", "b\n"), self.write("binary", "a\0\n")]
        for flags in ("-l -L", "-L -l", "-L -c", "-A1 -C3", "-C3 -B0", "-m1 -m2", "-m1 -m-1",
                      "-A2 -A1"):
            self.compare(*flags.split(), "a", *files[:2])
        self.compare("-a", "-I", "a", *files)
        self.compare("-I", "-a", "a", *files)

    def test_x_wins_over_w_in_either_order(self) -> None:
        text = "a\na b\nab\n"
        for flags in ("-xw", "-wx", "-x -w -w", "-zxw", "-vxw"):
            self.compare(*flags.split(), "a", stdin=text)
        for saved, given in (("-x", "-w"), ("-w", "-x"), ("-xw", "-E")):
            self.output("compile", "--lines", saved, "a", "-o", "saved")
            self.assertEqual(self.output("grep", given, "--load", "saved", stdin=text), "a\n")

    def test_a_list_of_fixed_strings_takes_the_longest(self) -> None:
        text = "New York City, New York Cityscape, new york city\n"
        keys = ["-e", "New York", "-e", "New York City"]
        for flags in ("-o", "-ow", "-oi", "-ob", "-oz"):
            self.compare("-F", flags, *keys, stdin=text)
        self.compare("-F", "-o", "New\nNew York", stdin=text)
        self.assertEqual(self.output("grep", "-F", "--replace=_", *keys, stdin=text),
                         "_, _scape, new york city\n")
        self.output("compile", "--lines", "-F", *keys, "-o", "saved")
        self.assertEqual(self.output("grep", "-o", "--load", "saved", stdin=text),
                         "New York City\n" * 2)
        self.write("text", self.random_text(200))
        for count in (2, 5, 40, 300):
            words = ["".join(self.random.choices("abc", k=self.random.randrange(1, 6)))
                     for _ in range(count)]
            self.compare("-F", "-ob", "-f", self.write("list", "\n".join(words)), "text")

    def test_a_line_of_blanks_is_a_fixed_string(self) -> None:
        for keys in ("\t\n", "x\n \n", "\t \nx", "\t"):
            self.compare("-F", "-nf", self.write("list", keys), stdin="a\tb\na b\na\t b\nab\n")

    def test_a_carriage_return_is_found_however_the_pattern_says_it(self) -> None:
        text = "TODO\nb\r\nc\nd \nTODO\r\n\r\ne\rf\n"
        self.write("large", "filler\n" * 200_000 + text + "filler\n" * 50_000)
        for pattern in (r"\r$", r"\015$", r"\o{15}$", r"\cM", r"\x{D}$", "b\r", r"[\r\n]",
                        r"[ \t\r]$", r"[^\0-\14\16-\x7F]$", r"\r$|TODO", r"b(?=\r)"):
            for flags in ("-nb", "-c", "-vn"):
                self.compare("-P", flags, pattern, stdin=text)
        for flags in ("-nb", "-c", "-ob", "-nC1"):
            self.compare("-F", flags, "-e", "\r", "-e", "TODO", "large")
        self.compare("-F", "-x", "-e", "b\r", "-e", "c", stdin=text)

    def test_flags_combined(self) -> None:
        files = [self.write("one", self.random_text(60)), self.write("two", SMALL)]
        for _ in range(250):
            self.compare(*self.random_flags(), self.random.choice(["ab", "^a", "c$", "1", "b+"]),
                         *self.random.choice([files, files[:1], [*files, "missing", "one"]]))

    def test_lines_that_end_with_nul(self) -> None:
        text = self.random_text(80, "\0").replace(" ", "\n").replace("A", "\r\n")
        files = [self.write("one", text), self.write("two", "a\0b\0a\nb")]
        for _ in range(100):
            self.compare("-z", *self.random_flags(),
                         self.random.choice(["ab", "^a", "c$", r"a\sb", "a", "b+"]), *files)

    def test_context_and_limits_across_blocks(self) -> None:
        """The file is large enough to be mapped, and has selected lines near each block's end."""
        for end, flag in (("\n", "-E"), ("\0", "-z")):
            lines = [f"{number:030}{end}" for number in range(50_000)]
            for edge in range(0, len(lines) * 31, 128 << 10):
                lines[edge // 31 + self.random.randrange(-4, 5)] = "x" * 30 + end
            text = "".join(lines)
            self.write("text", text)
            for more in ("-C1", "-nA5", "-bB5", "-nbC3 -m7", "-B5000 -m3", "-nA9000 -m2", "-onC2",
                         "-vc -m20000", "-vn -A2 -m9000", "-c -m9"):
                self.compare(flag, *more.split(), "x", "text")
            self.compare(flag, "-vnC4", "0", "text")
            self.compare(flag, "-nbC4", "x", stdin=text)

    def test_a_mapped_file_with_crlf_a_long_line_or_no_last_newline(self) -> None:
        lines = self.random_text(500) * 1200
        for text in (lines + "needle", lines + "a" * 300_000 + "needle\n" + lines + "needle\n",
                     (lines + "needle\n" + lines).replace("\n", "\r\n")):
            self.compare("-nbC2", "needle", self.write("text", text))

    def test_binary_files(self) -> None:
        files = [self.write("log", b"a1\n\0\0a\0a\xff\nb\na2\n"), self.write("text", SMALL),
                 self.write("long", "a" + "\0bb" * 300_000 + "a\n")]
        for flags in ("-a", "-anC1", "-ac", "-avc", "-aob", "-I", "-Ic", "-Il", "-IL", "-l", "-L"):
            self.compare(flags, "a", *files)
        self.assertEqual(self.output("grep", "-c", "a", "log"),
                         self.output("grep", "-ac", "a", "log"))

    def test_a_fixed_string_with_newlines_is_a_list(self) -> None:
        for pattern in ("b\nc", "a1\n.", "b\n", "\n"):
            for flags in ("-n", "-x", "-zc"):
                self.compare("-F", flags, pattern, self.write("text", SMALL))

    def test_globs(self) -> None:
        for name in ("top.c", "src/a.c", "src/a.h", "src/.b.c", "src/old/c.c", "old/d.h"):
            self.write(name, "x\n")
        globs = ["--include=*.c", "--include=a.?", "--exclude=*.h", "--exclude=[a-c].c",
                 "--exclude=src/a.c", "--exclude-dir=old", "--exclude-dir=src/", "--exclude-dir=.*",
                 "--exclude-dir=src/old"]
        for glob in globs:
            self.compare("-r", glob, "x")
            self.compare(glob, "x", "src/a.c", "top.c", "old", "missing.h")
        for _ in range(40):
            self.compare("-r", *self.random.choices(globs, k=3), "x",
                         *self.random.choice([["."], ["src/"], ["src/old", "src/a.c", "old"]]))

    def test_random_globs(self) -> None:
        for name in ("a", "b", "ab", "ba.b", "a-", "]", "[a", "!", "*", "A1", "aab", "\\"):
            self.write(name, "x\n")
        parts = ["a", "b", "*", "*", "?", "[ab]", "[!a]", "[^a-b]", "[]a]", "[a-]", r"\*", r"[\]]",
                 "[[:upper:]]", "[![:alpha:]]", "[[.a.]-b]", "[b-a]", "[[]", r"\\", "."]
        for glob in [*parts, "[a", "*[a"]:
            self.compare("-r", f"--include={glob}", "x")
        for _ in range(60):
            self.compare("-r", "--include=" + "".join(self.random.choices(parts, k=3)) + "*", "x")

    def test_links(self) -> None:
        self.write("tree/real/text", "x\n")
        for name, target in (("file", "real/text"), ("folder", "real"), ("real/up", ".."),
                             ("dangling", "nowhere")):
            (self.folder / "tree" / name).symlink_to(target)
            for flags in (["-r"], ["-R"], ["-R", "-r", "-s"]):
                self.compare(*flags, "x", "tree")
        self.compare("-r", "x", "tree/folder")

    def test_m_leaves_standard_input_after_the_last_selected_line(self) -> None:
        for text in (SMALL, "\ufeffb\r\na\r\nc\r\na\r\nd\r\n", "b\n" * 700_000 + SMALL):
            self.write("text", text)
            for flags in ("-m1", "-cm2", "-m2 -A1", "-m5"):
                script = f"{{ head -c3 > skipped; %s {flags} a; echo =; cat; }} < text"
                with self.subTest(flags=flags, size=len(text)):
                    self.assertEqual(self.shell(script % '"$@" grep'), self.shell(script % "grep"))


class BeyondGnuGrep(CommandTest):
    def test_m_does_not_wait_for_the_end_of_a_pipe(self) -> None:
        self.assertEqual(self.shell('yes 2> errors | "$@" grep -m2 -A1 y'), Result(0, "y\ny\ny\n"))

    def test_z_with_the_flags_that_gnu_grep_lacks(self) -> None:
        text = "a\nb\0ab\0b\nab\0"
        self.assertEqual(self.output("grep", "-z", "--replace", "<$0\n>", r"a\nb", stdin=text),
                         "<a\nb\n>\0")
        self.assertEqual(self.output("grep", "-zxo", "a|ab", stdin=text), "ab\0")
        self.assertEqual(self.output("grep", "-zc", "(?m)^b", stdin=text), "2\n")
        self.output("compile", "--lines", "-x", "a|ab", "-o", "saved")
        self.assertEqual(self.output("grep", "-zo", "--load", "saved", stdin=text), "ab\0")

    def test_crlf_and_nul_far_into_a_file_change_only_what_they_should(self) -> None:
        self.write("text", "a line of text\n" * 400_000 + "key\r\n\0\nkey\r\n")
        for flags, pattern, wanted in (("-c", "key", "2"), ("-cx", "key", "2"), ("-c", "y$", "2"),
                                       ("-cv", "key", "400001"), ("-cI", "key", "0"),
                                       ("-l", "key", "text"), ("-c", "key|lock", "2")):
            self.assertEqual(self.brzo("grep", flags, pattern, "text").out, wanted + "\n", flags)
        self.assertIn("binary file matches", self.output("grep", "key", "text"))

    def test_m_with_c_and_o_counts_the_matches_of_those_lines(self) -> None:
        self.assertEqual(self.output("grep", "-co", "-m2", "a", stdin="aa\nb\na\naaa\n"), "3\n")

    def test_a_large_file_that_is_emptied_meanwhile_is_no_crash(self) -> None:
        self.write("log", "a line\n" * 500_000)
        with subprocess.Popen([*COMMAND, "grep", "-n", "a", "log"], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            assert process.stdout
            process.stdout.read(2_000_000)
            self.write("log", "")
            err = process.communicate()[1]
        self.assertIn((process.returncode, b"shrank" in err), [(0, False), (2, True)])

    def search_while_changed(self, flags: str, text: bytes, printed: int, change: str) -> list[str]:
        """The lines printed from a file that a script changes once so many bytes have come out."""
        self.write("log", text)
        with subprocess.Popen([*COMMAND, "grep", flags, "match", "log"], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0) as process:
            assert process.stdout
            out = b""
            while len(out) < printed and (more := process.stdout.read(printed - len(out))):
                out += more
            self.succeeded(self.shell(change))
            rest, err = process.communicate()
        self.assertIn((process.returncode, b"shrank" in err), [(0, False), (2, True)])
        return (out + rest).decode().splitlines()

    def test_a_large_file_that_changes_meanwhile_gives_only_lines_that_match(self) -> None:
        """The pipe is full, so the command waits in the middle of the file's last block."""
        line, block = b"this is a match\n", 256 << 10
        self.write("other", b"something else.\n" * (5 * block // 16))
        changes = ("truncate --size=-1600 log", "dd if=other of=log conv=notrunc status=none")
        for flags, change in itertools.product(("-E", "-H", "-C1"), changes):
            with self.subTest(flags=flags, change=change):
                shown = ("log:" if flags == "-H" else "") + line.decode()
                lines = self.search_while_changed(flags, line * (5 * block // 16),
                                                  len(shown) * (4 * block // 16 + 100), change)
                self.assertEqual(set(lines), {shown.rstrip()})

    def test_a_glob_takes_characters_in_any_locale(self) -> None:
        latin1 = os.fsdecode(b"\xe9.txt")
        for name in ("e.txt", "é.txt", "à.txt", "я.txt", "ee.txt", "😀.txt", latin1):
            self.write(name, "x\n")
        for glob, wanted in (("?.txt", ["e.txt", "é.txt", "à.txt", "я.txt", "😀.txt", latin1]),
                             ("??.txt", ["ee.txt"]), ("*[é]*", ["é.txt"]), ("[а-я].*", ["я.txt"]),
                             ("[!a-я].*", ["😀.txt", latin1]), (latin1, [latin1])):
            with self.subTest(glob=glob):
                found = self.run_program("env", "LC_ALL=C", *COMMAND, "grep", "-rl", "x",
                                         f"--include={glob}")
                self.assertCountEqual(self.succeeded(found).splitlines(), wanted)

    def test_each_pattern_of_a_list_treats_crlf_as_it_does_alone(self) -> None:
        text = "a\r\nb\r\nc \r\nd\r\nb\na\n"
        for patterns, wanted in (([r"\r$", "TODO"], "1234"), ([r"a\r$", "b$"], "125"),
                                 ([r"a\r$|b$"], "125"), ([r"a\u000D", r"\s$"], "13"),
                                 ([r"\p{gcb=CR}"], "1234"), ([r"^[^\r\n]*\s$"], "3"),
                                 ([r"a\r$|[ab].{30}x"], "1"), ([r"^.\r?$"], "12456")):
            with self.subTest(patterns=patterns):
                found = self.output("grep", "-n", *(f"-e{each}" for each in patterns), stdin=text)
                self.assertEqual("".join(line[0] for line in found.splitlines()), wanted)

    def test_a_pattern_too_large_for_a_dfa_sees_a_return_only_if_it_names_one(self) -> None:
        """The first has only the spelling of one, and the second a range that ends at one."""
        for pattern in (r"\\run|a.{30}x|\s$", r"a.{30}x|[\t-\r]$"):
            self.assertEqual(self.brzo("grep", "-c", pattern, stdin="b\r\n"), Result(1, "0\n"))

    def test_a_pattern_treats_crlf_alike_whether_or_not_its_dfa_is_too_large(self) -> None:
        for count in (2, 30):
            line = "=" + "1" * count
            for pattern, wanted in ((r"=[^\r\n]{N}.*", line + "\n"), (r"=.{N}\r?$", line + "\n"),
                                    (r"=[^\r\n]{N}.$", ""), (r"=.{N}\r$", line + "\r\n"),
                                    (r"=.{N}[ \r]$", line + "\r\n"), (r"=.{N}\rx|\s$", "")):
                with self.subTest(pattern=pattern, count=count):
                    found = self.brzo("grep", "-o", pattern.replace("N", str(count)),
                                      stdin=line + "\r\n")
                    self.assertEqual(found, Result(0 if wanted else 1, wanted))
