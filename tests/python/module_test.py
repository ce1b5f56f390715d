"""What brzo has that re has not, and how it holds texts."""

import array
import mmap
import pickle
import re
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor

import brzo
from support import chances, outcome


class Many(unittest.TestCase):
    rules = brzo.many([r"(?P<number>\d+)", r"(?P<word>[a-z]+)(!)?", r"\s", "c"], brzo.I)

    def test_a_match_has_the_index_and_groups_of_its_pattern(self):
        self.assertEqual(
            [
                (each.pattern_index, each.groups(), each.lastgroup)
                for each in self.rules.finditer("12 aB")
            ],
            [(0, ("12",), "number"), (2, (), None), (1, ("aB", None), "word")],
        )
        self.assertEqual(self.rules.findall("1 é b!"), ["1", " ", " ", ("b", "!")])
        self.assertEqual(self.rules.split("1-b"), ["", "1", "-", "b", None, ""])
        self.assertEqual(self.rules.fullmatch("1b!", 1).groupdict(), {"word": "b"})
        self.assertEqual(self.rules.matching_patterns("C1"), [0, 1, 3])
        self.assertEqual(brzo.compile("a").match("a").pattern_index, 0)

    def test_a_template_may_name_a_group_of_any_pattern(self):
        self.assertEqual(self.rules.sub(r"<\g<word>\2>", "1 b!"), "<><><b!>")
        self.assertRaises(IndexError, self.rules.sub, r"\g<other>", "")
        self.assertRaises(brzo.error, self.rules.sub, r"\3", "")

    def test_no_patterns_match_nothing(self):
        none = brzo.many([])
        self.assertEqual(
            (
                none.search(""),
                none.fullmatch("a"),
                none.fullmatch("a", 1),
                none.sub(r"\n", "a"),
                none.matching_patterns("a"),
            ),
            (None, None, None, "a", []),
        )

    def test_an_error_names_its_pattern(self):
        with self.assertRaisesRegex(brzo.error, "^pattern 1: ") as caught:
            brzo.many(["a", "b("])
        self.assertEqual((caught.exception.pattern_index, caught.exception.pattern), (1, "b("))
        self.assertRaises(TypeError, brzo.many, "ab")
        self.assertRaises(TypeError, brzo.many, ["a"], None)
        self.assertRaises(TypeError, brzo.compile, "a", "i")
        self.assertRaisesRegex(TypeError, "text of a pattern", brzo.many, [brzo.compile("a")])
        self.assertRaises(TypeError, brzo.many, ["a", b"b"])

    def test_patterns_and_errors_pickle(self):
        for own in (self.rules, brzo.compile(b"(?i)\xff"), brzo.compile(r"\w", brzo.A)):
            stored = pickle.dumps(own)
            brzo.purge()
            self.assertEqual(pickle.loads(stored), own)
        stored = b"cbrzo\ncompile\n(Va+\nI34\ntR."
        self.assertEqual(pickle.loads(stored).findall("aAb"), ["aA"])
        error = pickle.loads(pickle.dumps(brzo.Unsupported("no", "ab", 1)))
        self.assertEqual((type(error), error.msg, error.pos), (brzo.Unsupported, "no", 1))


class Errors(unittest.TestCase):
    def test_unsupported_says_why_and_where(self):
        self.assertTrue(
            issubclass(brzo.Unsupported, brzo.error) and issubclass(brzo.error, re.error)
        )
        with self.assertRaisesRegex(brzo.Unsupported, "backreference") as caught:
            brzo.compile(r"é(\w+) \1", brzo.I | brzo.M)
        self.assertEqual(caught.exception.pos, 7)
        self.assertRaisesRegex(brzo.Unsupported, "100000", brzo.compile, "a{200000}")
        self.assertRaisesRegex(brzo.Unsupported, "LOCALE", brzo.compile, b"a", brzo.L)

    def test_lastindex_never_takes_exponential_time(self):
        found = brzo.match(r"(?:a|aa)*b|(?=(a))(a)", "a" * 100)
        with self.assertRaisesRegex(brzo.Unsupported, "lastindex"):
            found.lastindex

    def test_a_pattern_that_could_tell_a_surrogate_names_it(self):
        for pattern in ("[\ud800-\udfff]", r"[\ue000-\uf8ff]", r"\N{GRINNING FACE}"):
            self.assertIsNone(brzo.search(pattern, "aé"))
            self.assertRaisesRegex(
                UnicodeEncodeError, r"udc80.*surrogate", brzo.search, pattern, "a" * 300 + "\udc80"
            )

    def test_a_pattern_of_re_is_taken_too(self):
        self.assertEqual(brzo.findall(re.compile("a", re.I), "aA"), ["a", "A"])


class Texts(unittest.TestCase):
    def test_buffers_are_searched_where_they_lie(self):
        with tempfile.TemporaryFile() as file:
            file.write(b"x=1 " * 10_000)
            file.flush()
            with mmap.mmap(file.fileno(), 0) as mapped:
                for text in (
                    mapped,
                    bytearray(mapped),
                    memoryview(mapped[:])[2:],
                    array.array("H", mapped[:]),
                ):
                    self.assertEqual(
                        brzo.findall(rb"(\w)=(\d)", text), re.findall(rb"(\w)=(\d)", text)
                    )
                    self.assertEqual(
                        brzo.sub(rb"=(\d)", rb"\1", text), re.sub(rb"=(\d)", rb"\1", bytes(text))
                    )
                found = brzo.search(b"=", mapped)
            self.assertRaises(TypeError, found.group)
        self.assertRaises(TypeError, brzo.search, b"a", memoryview(b"abab")[::2])

    def test_a_buffer_that_changes_gives_spans_inside_it(self):
        for _, chance in chances(100):
            text = bytearray(chance.choices(b"ab= ", k=3000))
            for found in brzo.finditer(
                chance.choice([rb"(a+)(=|b)*", rb"(\w*)=(?=(.))", rb"(a|ab)(.{9}b)?"]), text
            ):
                self.assertTrue(
                    all(-1 <= each <= len(text) for span in found.regs for each in span)
                )
                at = chance.randrange(len(text) - 50)
                text[slice(at, at + 50)] = chance.choices(b"ab= ", k=50)
        found = brzo.search(b"b+", text := bytearray(b"abbb"))
        del text[2:]
        self.assertEqual((found[0], found.expand(rb"<\g<0>>")), (b"b", b"<b>"))

    def test_a_loop_over_long_texts_reads_each_character_a_few_times(self):
        word = brzo.compile(r"\s*(\w+|.)")
        texts = ["Привет, мир! " * 5000, "Пока, 𝐀 " * 5000, "имя\udcff " * 5000]
        before, places = brzo._native.characters_counted(), [0, 0, 0]
        for _ in range(5000):
            places = [word.match(text, at).end() for text, at in zip(texts, places)]
        self.assertEqual(places, [16_249, 13_333, 12_499])
        self.assertLess(brzo._native.characters_counted() - before, 2 * sum(map(len, texts)))

    def test_a_new_text_at_the_address_of_an_old_one_is_not_taken_for_it(self):
        letter = brzo.compile(".")
        for shift in range(50):
            text = "".join(["a" * shift, "ж" * 500, "a" * (50 - shift), "b"])
            self.assertEqual(letter.match(text, 520)[0], text[520])
            self.assertEqual(letter.match(text, 550)[0], "b")
            del text


class Threads(unittest.TestCase):
    def test_threads_share_a_pattern(self):
        # Its tables are filled in during the searches.
        pattern = r"(?P<head>[aб])[aб]{14}(?=(б+))|(c)"
        ours, theirs = brzo.compile(pattern), re.compile(pattern)

        def check(trial):
            text = "".join(trial[1].choices("aбc", [9, 9, 1], k=20_000))
            for call in (
                lambda own: own.findall(text),
                lambda own: own.sub(r"\2", text),
                lambda own: own.search(text, 9000),
                lambda own: [each.span() for each in own.finditer(text)],
            ):
                self.assertEqual(outcome(call, ours), outcome(call, theirs))

        with ThreadPoolExecutor(4) as pool:
            list(pool.map(check, chances(40)))

    def test_only_a_long_search_lets_other_threads_run(self):
        def others_run(call):
            ran, gate = [], threading.Lock()
            gate.acquire()
            other = threading.Thread(target=lambda: (gate.acquire(), ran.append(True)))
            other.start()
            gate.release()
            any(call() is ran or ran for _ in range(3000))
            result = bool(ran)
            other.join()
            return result

        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        own, text = brzo.compile(r"\w+\d|,"), "a," + "word " * 200_000
        for call in (
            lambda: own.search(text, 2),
            lambda: own.findall(text),
            lambda: own.sub("", text),
            lambda: list(own.finditer(text, 2)),
            lambda: own.matching_patterns(text[2:]),
        ):
            self.assertTrue(others_run(call))
        own.match(text, 1)
        self.assertFalse(others_run(lambda: own.match(text, 1)))
        self.assertFalse(others_run(lambda: own.findall("a1 b2")))


if __name__ == "__main__":
    unittest.main()
