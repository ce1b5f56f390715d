"""The headers of `brzo dump --format c` compile cleanly, and answer as the library does."""

import itertools

from harness import SEED, CommandTest

WARNINGS = ["-Wall", "-Wextra", "-pedantic", "-Wconversion", "-Wshadow", "-Werror"]
COMPILERS = [["cc", "-std=c99"], ["c++", "-std=c++11", "-x", "c++", "-Wold-style-cast"]]
MALFORMED = [b"\xff", b"\xc3", b"\xa9", b"\xc0\xa1", b"\xe0\x81\xa1", b"\xed\xa0\x80",
             b"\xf0\x80\x81\xa1", b"\xf4\x90\x80\x80", b"\xf0\x9f\x98", b"\xc3a"]


class GeneratedC(CommandTest):
    def answers(self, cases: list[list[str]], texts: list[bytes]) -> list[str]:
        """For each case, a line with a 0 or a 1 for each text. C and C++ must agree."""
        self.need("cc")
        source = "#include <stdio.h>\n"
        for number, arguments in enumerate(cases):
            self.write(f"m{number}.h",
                       self.output("dump", "--format", "c", "--name", f"m{number}", *arguments))
            source += f'#include "m{number}.h"\n' * 2
        literals = ('{"' + "".join(f"\\{byte:03o}" for byte in text) + f'", {len(text)}}}'
                    for text in texts)
        source += "static const struct text { const char *bytes; size_t size; } texts[] = {\n"
        source += ",\n".join(literals) + "};\nint main(void) {\n  size_t i;\n"
        for number in range(len(cases)):
            source += (f'  for (i = 0; i < {len(texts)}; ++i) printf("%d", '
                       f'm{number}_full_match(texts[i].bytes, texts[i].size));\n  puts("");\n')
        self.write("main.c", source + "  return 0;\n}\n")
        outputs = []
        for compiler in COMPILERS:
            self.succeeded(self.run_program(*compiler, *WARNINGS, "main.c", "-o", "main"))
            outputs.append(self.succeeded(self.run_program("./main")))
        self.assertEqual(outputs[0], outputs[1])
        return outputs[0].splitlines()

    def test_random_patterns(self) -> None:
        atoms = ["a", "b", ".", "é", "[^a]", r"\w", r"\b", "(?s:.)", "😀", r"\W", "$"]
        flags: list[list[str]] = [[], [], ["-i"], ["--bytes"]]
        cases = [["--syntax", "boolean", *self.random.choice(flags),
                  self.random_pattern(atoms, 3, boolean=True)] for _ in range(50)]
        texts = ["".join(letters).encode() for size in range(4)
                 for letters in itertools.product("abÉé中😀\n", repeat=size)]
        texts += [before + bad for bad in MALFORMED for before in (b"", b"a")]
        answers = self.answers(cases, texts)
        for arguments, got in zip(cases, answers):
            lines = self.brzo("match", *arguments, *texts).out.splitlines()
            wanted = "".join("1" if line.startswith("yes") else "0" for line in lines)
            self.assertEqual(got, wanted, f"seed {SEED}: {arguments}")
        self.assertGreater(len(set(answers)), 15)

    def test_lookarounds_and_atomic_groups(self) -> None:
        cases = [[r"(?=.*\d)(?!.*pw).{3,}"], [".+(?<=ab)c"], [".*(?<!é)1"], ["(?>a|ab)c"],
                 ["a++[ac]"]]
        texts = [b"ab1", b"pw1", "aé1".encode(), b"abc", b"ac", b"aa"]
        self.assertEqual(self.answers(cases, texts),
                         ["101000", "000100", "110000", "000010", "000010"])

    def test_edges_of_the_tables(self) -> None:
        cases = [[r"[^\s\S]"], [""], [r"\0+"], ["a{255}"], ["a{256}"], [r"\x{10FFFF}"]]
        texts = [b"", b"\0\0", b"a" * 255, b"a" * 256, "\U0010ffff".encode()]
        self.assertEqual(self.answers(cases, texts),
                         ["00000", "10000", "01000", "00100", "00010", "00001"])

    def test_a_pattern_stays_inside_its_comment(self) -> None:
        cases = [["a*/b"], ["a??/"], ["/*/*"], ["a\\\n#error"], ["@NAME@"]]
        texts = [b"/b", b"a/", b"//", b"a\n#error", b"@NAME@"]
        self.assertEqual(self.answers(cases, texts), ["10000", "01000", "00100", "00010", "00001"])

    def test_tables_have_the_smallest_type(self) -> None:
        self.assertIn("uint8_t next[", self.output("dump", "--format", "c", "a{254}"))
        self.assertIn("uint16_t next[", self.output("dump", "--format", "c", "a{255}"))

    def test_a_bad_name_is_an_error(self) -> None:
        for name in ("1st", "a-b", "é", "a;int b"):
            self.assert_error(self.brzo("dump", "--format", "c", "--name", name, "a"), "identifier")
