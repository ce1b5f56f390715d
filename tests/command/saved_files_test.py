"""However a text, a pattern file or a rules file was saved, the result is the same."""

import os

from harness import CommandTest, Result

TEXT = "café\nnaïve €5\n\nthé\n"


def saved_forms(text: str) -> dict[str, bytes]:
    forms = {}
    for ends, lines in (("LF", text), ("CRLF", text.replace("\n", "\r\n")),
                        ("no last newline", text[:-1])):
        forms[f"UTF-8, {ends}"] = lines.encode()
        for encoding in ("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"):
            forms[f"{encoding} with a mark, {ends}"] = ("\ufeff" + lines).encode(encoding)
    return forms


class SavedFiles(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        if os.environ.get("BRZO_EMULATOR"):
            if "does not know" in self.brzo("match", "--encoding", "latin1", "a").err:
                self.skipTest("the emulated system has no iconv modules")

    def check(self, text: str, arguments: list[str], wanted: Result) -> None:
        """The text is both the file `saved` and standard input."""
        for form, saved in saved_forms(text).items():
            with self.subTest(form=form):
                self.write("saved", saved)
                self.assertEqual(self.brzo(*arguments, stdin=saved), wanted)

    def test_searched_texts(self) -> None:
        self.check(TEXT, ["grep", "-no", r"^\w+é$|€.*", "saved"],
                   Result(0, "1:café\n2:€5\n4:thé\n"))

    def test_lines_to_match(self) -> None:
        self.check(TEXT, ["match", r"\w*"],
                   Result(1, 'yes "café"\nno  "naïve €5"\nyes ""\nyes "thé"\n'))

    def test_pattern_files(self) -> None:
        self.write("text", TEXT)
        self.check("^café\n\n \nthé$\n", ["grep", "-f", "saved", "text"], Result(0, "café\nthé\n"))

    def test_lists_that_were_joined_with_their_marks(self) -> None:
        self.write("text", TEXT)
        for encoding in ("UTF-8", "UTF-16LE"):
            parts = ("café\r\n", "", "thé\r\n", "\r\n")
            self.write("list", "".join("\ufeff" + part for part in parts).encode(encoding))
            for flags in ("-Ff", "-f"):
                self.assertEqual(self.output("grep", flags, "list", "text"), "café\nthé\n")
        self.write("rules", "\ufeffa = a\n\ufeffb = b\n")
        self.assertEqual(self.output("lex", "rules", stdin="b"), '1:1\tb\t"b"\n')

    def test_lists_that_were_joined_inside_a_line_get_a_warning(self) -> None:
        self.write("list", "\ufeffa\ncafé" + "\ufeffthé\n")
        self.assertIn("list:2: a byte-order mark", self.brzo("grep", "-Ff", "list").err)

    def test_rules_and_the_texts_that_they_cut(self) -> None:
        rules, text = "word = [a-zé]+\n\nskip end = \\n\n", "thé\nb\n"
        tokens = Result(0, '1:1\tword\t"thé"\n2:1\tword\t"b"\n')
        self.check(rules, ["lex", "saved", self.write("text", text)], tokens)
        self.check(text, ["lex", self.write("rules", rules), "saved"], tokens)

    def test_crlf_is_printed_and_counted_as_it_was_saved(self) -> None:
        self.assertEqual(self.output("grep", "-b", "b$", stdin="a\r\nb\r\nb\nb\rc\n"),
                         "3:b\r\n6:b\n")

    def test_a_search_for_carriage_returns_finds_those_of_crlf(self) -> None:
        for pattern in ("\r", r"\r$", r"b\x0D"):
            self.assertEqual(self.output("grep", "-n", pattern, stdin="a\nb\r\n"), "2:b\r\n")
        self.assertEqual(self.output("grep", "-c", r"^[^\r]+$", stdin="a\nb\r\n"), "2\n")

    def test_lines_that_end_with_only_cr_are_not_misread_in_silence(self) -> None:
        self.assertIn("CR but no LF", self.brzo("grep", "^b", stdin="a\rb\r").err)
        self.assert_error(self.brzo("grep", "-f", self.write("list", "a\rb\r")), "CR but no LF")

    def test_characters_and_line_ends_that_straddle_blocks(self) -> None:
        for encoding in ("UTF-8", "UTF-16LE"):
            self.write("long", ("\ufeff" + "a😀\r\n" * 300_000).encode(encoding))
            self.assertEqual(self.output("grep", "-cx", "a😀", "long"), "300000\n")

    def test_a_named_encoding_is_read(self) -> None:
        for name, codec in (("latin1", "latin1"), ("Latin-1", "latin1"), ("windows-1252", "cp1252"),
                            ("utf-16", "utf-16le"), ("utf-16", "utf-16be")):
            with self.subTest(name=name, codec=codec):
                self.assertEqual(self.output("grep", "--encoding", name, "é",
                                             stdin="café\ntea\n".encode(codec)), "café\n")

    def test_a_backslash_and_a_tilde_stay_ascii(self) -> None:
        for name, codec, text in (("shift_jis", "cp932", "C:\\表\\~ソ￥￣\\\n"),
                                  ("SJIS", "shift_jis", "\\\\〜~\n"),
                                  ("shift_jisx0213", "cp932", "\\表~\n"),
                                  ("johab", "johab", "C:\\한~\n")):
            with self.subTest(name=name):
                self.assertEqual(self.output("grep", "--encoding", name, r"\\",
                                             stdin=text.encode(codec) * 50_000), text * 50_000)
        for name, saved in (("latin1", b"\xa5"), ("iso646-jp", b"\\")):
            self.assertEqual(self.output("grep", "--encoding", name, "", stdin=saved), "¥\n")

    def test_a_bad_character_takes_nothing_else_with_it(self) -> None:
        cases = [("cp949", b"a\xa2\xe8\nfoo\n", "a?\nfoo\n"),
                 ("cp949", b"\xa2\xe8\xa2\xe8b\xa2\xe8", "??b?\n"),
                 ("cp949", b"\xff\xff\xb0\n\xff", "???\n?\n"),
                 ("shift_jis", b"\x81\nfoo", "?\nfoo\n"),
                 ("gb18030", b"a\x81\x30\n", "a?0\n"),
                 ("utf-16le", b"\x00\xd8\n\x00a\x00b", "?\na?\n"),
                 ("unicodelittle", b"\x00\xd8\n\x00a\x00", "?\na\n")]
        for encoding, saved, read in cases:
            with self.subTest(encoding=encoding, saved=saved):
                result = self.brzo("grep", "--encoding", encoding, "", stdin=saved)
                self.assertEqual(result.out, read.replace("?", "\ufffd"))
                self.assertIn("holds bytes that are not " + encoding, result.err)

    def test_bad_characters_that_straddle_blocks_keep_their_lines(self) -> None:
        self.write("long", b"ab\xa2\xe8\n" * 100_000)
        self.assertEqual(self.brzo("grep", "--encoding", "cp949", "-cx", "ab\ufffd", "long").out,
                         "100000\n")

    def test_a_legacy_encoding_gets_one_warning_where_it_matters(self) -> None:
        legacy = TEXT.encode("cp1252") * 50_000
        for pattern in ("é", "caf.", r"caf\b"):
            self.assertRegex(self.brzo("grep", "-c", pattern, stdin=legacy).err,
                             r"\Abrzo: warning: <stdin>: not valid UTF-8.*--encoding.*\n\Z")
        self.assertEqual(self.output("grep", "-c", "caf", stdin=legacy), "50000\n")
        self.assertEqual(self.output("grep", "-c", "--bytes", r"caf\xE9", stdin=legacy), "50000\n")
        self.assertIn("--encoding", self.brzo("match", r"\w+", stdin=b"caf\xe9").err)

    def test_fixed_strings_get_that_warning_only_if_they_can_match_beyond_ascii(self) -> None:
        cases = [("-F", "http://a.b/?c=[d]", False), ("-F", "C:\\new\t", False),
                 ("-Fi", "10.0.af-1", False), ("-Fi", "10.k", True), ("-Fi", "S.", True),
                 ("-F", "a.é", True), ("-Fw", "a.b", True)]
        for flags, key, warns in cases:
            with self.subTest(flags=flags, key=key):
                result = self.brzo("grep", "-c", flags, key, stdin=key.encode() + b" \xe9\n")
                self.assertEqual((result.out, "not valid UTF-8" in result.err), ("1\n", warns))

    def test_each_kind_of_invalid_utf8_is_seen_wherever_it_lies(self) -> None:
        faults = [b"\x80", b"\xc3", b"\xc1\xbf", b"\xe0\x9f\xbf", b"\xed\xa0\x80", b"\xf0\x9f\x98",
                  b"\xf0\x8f\xbf\xbf", b"\xf4\x90\x80\x80", b"\xf5\x80\x80\x80"]
        names = [self.write(f"bad-{number}-{at}", b"a" * at + fault + b"a" * after)
                 for number, fault in enumerate(faults)
                 for at, after in ((0, 0), (2045, 0), (2047, 5000), (3000, 5000))]
        names.append(self.write("bad-late", b"a\n" * 3_000_000 + b"\xe9"))
        edges = "a\x80\u07ff\u0800\ud7ff\ue000\uffff\U00010000\U0010ffffa"
        warnings = self.brzo("grep", "é", self.write("good", edges * 3000), *names).err
        self.assertEqual([line.split(": ")[2] for line in warnings.splitlines()], names)

    def test_faults_among_two_byte_characters_are_placed(self) -> None:
        for size in (0, 1022, 1023, 1024, 1500):
            for fault, delay in ((b"\x80", 0), (b"\xc0\x80", 0), (b"\xd0", 1), (b"\xd0a", 1)):
                text = b"a" + "я".encode() * size + fault + "я".encode() * 3000
                self.assertIn(f"near byte {1 + 2 * size + delay};",
                              self.brzo("grep", "-c", "я", stdin=text).err)
        self.assertEqual(self.output("grep", "-c", "я", stdin="\x80я\u07ffa" * 3000), "1\n")

    def test_utf16_without_a_mark_gets_a_warning(self) -> None:
        self.assertIn("--encoding UTF-16LE",
                      self.brzo("grep", "caf", stdin=TEXT.encode("utf-16le")).err)

    def test_patterns_in_a_legacy_encoding_are_refused_until_it_is_named(self) -> None:
        self.write("list", "thé".encode("latin1"))
        self.assert_error(self.brzo("grep", "-f", "list"), "list: ", "--encoding")
        self.assertEqual(self.output("grep", "--encoding", "cp1252", "-f", "list",
                                     stdin=TEXT.encode("cp1252")), "thé\n")

    def test_the_advice_for_a_legacy_list_works_on_a_text_in_utf8(self) -> None:
        self.need("iconv")
        self.write("text", TEXT)
        for codec in ("cp1252", "utf-16le"):
            self.write("list", "thé\n".encode(codec))
            result = self.brzo("grep", "-f", "list", "text")
            self.assert_error(result, "only if the text is in that encoding too")
            advice = result.err.split("`")[1]
            self.assertEqual(self.shell(f'{advice} list > new && "$@" grep -f new text'),
                             Result(0, "thé\n"))

    def test_encoding_none_takes_bytes_as_they_are(self) -> None:
        self.assertEqual(self.output("grep", "--encoding", "none", "-c", r"^\x{FEFF}a\r$",
                                     stdin="\ufeffa\r\n"), "1\n")
