"""Each row of a column gets what re gives for it, in every layout."""

import ctypes
import gc
import re
import struct
import sys
import unittest

import brzo
from brzo import columns
from support import chances, need, random_pattern

need("pyarrow", "polars", "pandas")
import pandas  # noqa: E402
import polars  # noqa: E402
import pyarrow  # noqa: E402

LAYOUTS = {
    False: [pyarrow.string(), pyarrow.large_string(), pyarrow.string_view()],
    True: [pyarrow.binary(), pyarrow.large_binary(), pyarrow.binary_view()],
}


def values(result):
    array = pyarrow.chunked_array(result)
    array.validate(full=True)
    return array.to_pylist()


def column_of(chance, rows, is_bytes):
    """In chunks, each a slice of a longer array."""
    layout, indexed = chance.choice(LAYOUTS[is_bytes]), chance.random() < 0.15
    cuts = [0, *sorted(chance.choices(range(len(rows) + 1), k=chance.randrange(3))), len(rows)]
    chunks = []
    for start, end in zip(cuts, cuts[1:]):
        before = min(start, chance.randrange(12))
        array = pyarrow.array(rows[slice(start - before, end + 3)], layout)
        if indexed:
            # pyarrow loses a null that it puts in a dictionary of views.
            array = array.dictionary_encode("mask" if "view" in str(layout) else "encode")
        chunks.append(array.slice(before, end - start))
    return chunks[0] if len(chunks) == 1 else pyarrow.chunked_array(chunks)


class Rows(unittest.TestCase):
    def check(self, chance, seed, theirs, ours, rows):
        is_bytes = isinstance(ours.pattern, bytes)
        template = chance.choice(["", "é" * 20, r"<\g<0>>", r"\1-" if ours.groups else "-"])
        template = template.encode() if is_bytes else template
        names = {number: name for name, number in ours.groupindex.items()}

        def fields(found):
            return found and {
                names.get(at, str(at)): text for at, text in enumerate(found.groups(), 1)
            }

        calls = [
            (columns.contains, lambda row: bool(theirs.search(row))),
            (columns.fullmatch, lambda row: bool(theirs.fullmatch(row))),
            (columns.count, lambda row: len(theirs.findall(row))),
            (lambda *both: columns.replace(*both, template), lambda row: theirs.sub(template, row)),
            (columns.extract, lambda row: fields(theirs.search(row))),
        ]
        column = column_of(chance, rows, is_bytes)
        for number, (call, each) in enumerate(calls[: 5 if ours.groups else 4]):
            wanted = {row: None if row is None else each(row) for row in set(rows)}
            for row, got in zip(rows, values(call(column, ours)), strict=True):
                if got != wanted[row]:
                    self.fail(
                        f"BRZO_TEST_SEED={seed}: call {number} of {ours} on {row!r} "
                        f"gave {got!r}, not {wanted[row]!r}"
                    )

    def test_random_patterns(self):
        compiled = 0
        for seed, chance in chances(2500):
            if made := random_pattern(chance, is_bytes=seed % 4 == 0):
                theirs, ours, text = made
                compiled += 1
                texts = [text() for _ in range(12)] + [None, ours.pattern[:0]]
                rows = chance.choices(texts, k=chance.choice([0, 1, 9, 70, 300]))
                # The re of another version answers a few patterns differently.
                self.check(
                    chance, seed, theirs if sys.version_info[:2] == (3, 13) else ours, ours, rows
                )
        self.assertGreater(compiled, 50)

    def test_many_rows_and_long_ones(self):
        for seed, chance in chances(25):
            pattern = chance.choice(
                [
                    r"(\w+) ?",
                    r"\b(ab)\b",
                    r"(b*)",
                    r"[^a](.)",
                    r"(?m)(a)$",
                    r"(?<!a)bb(c)?",
                    r"(?s)(..)",
                ]
            )
            texts = ["".join(chance.choices("abc é\n\0", k=size)) for size in [*range(90), 5000]]
            rows = chance.choices([None, *texts], k=4000)
            self.check(chance, seed, re.compile(pattern), brzo.compile(pattern), rows)

    def test_other_libraries_give_and_take_columns(self):
        rows = ["ab", None, "a row of over twelve bytes", ""]
        series = [polars.Series(rows), polars.Series(rows, dtype=polars.Categorical)]
        if hasattr(pandas.Series, "__arrow_c_stream__"):
            series += [pandas.Series(rows), pandas.Series(rows, dtype="category")]
        for column in series:
            self.assertEqual(
                polars.Series(columns.count(column, "[ab]")).to_list(), [2, None, 2, 0]
            )
        self.assertEqual(
            polars.Series(columns.extract(polars.Series(rows), "(?P<x>a)(b)?")).to_list(),
            [{"x": "a", "2": "b"}, None, {"x": "a", "2": None}, None],
        )

    def test_a_result_is_not_copied_and_outlives_what_made_it(self):
        result = columns.extract(pyarrow.array(["k=v"]), "(.)=(.)")
        one, two = (pyarrow.chunked_array(result).chunk(0).field(1) for _ in range(2))
        self.assertEqual((len(result), one.buffers()[2].address), (1, two.buffers()[2].address))
        self.assertEqual(values(columns.contains(columns.replace(one, "v", "w"), "w")), [True])
        del result, two
        gc.collect()
        self.assertEqual(one.to_pylist(), ["v"])

    def test_results_have_the_types_of_pyarrow(self):
        for layout, counted, replaced in [
            ("string", "int32", "string"),
            ("large_binary", "int64", "large_binary"),
            ("string_view", "int32", "string"),
        ]:
            for column in (pyarrow.array(["a"], layout), pyarrow.chunked_array([], layout)):
                self.assertEqual(pyarrow.chunked_array(columns.count(column, "a")).type, counted)
                self.assertEqual(
                    pyarrow.chunked_array(columns.replace(column, "a", "")).type, replaced
                )

    def test_binaries_take_a_str_as_its_bytes(self):
        column = pyarrow.array([b"a\xffc", "éc".encode(), None], pyarrow.binary(3)).slice(0)
        self.assertEqual(values(columns.replace(column, "a.|é", "ж")), ["жc".encode()] * 2 + [None])
        self.assertEqual(
            values(columns.count(column.slice(1), brzo.many([b"c", b"\xa9"]))), [2, None]
        )


class Faults(unittest.TestCase):
    def test_a_wrong_type_is_named(self):
        for column, words in [
            (pyarrow.array([1]), "numbers"),
            (pyarrow.table({"a": ["x"]}), "one of its columns"),
            (pyarrow.array([["x"]]), "'\\+l'"),
            (["x"], "'list' lacks"),
            (None, "'NoneType' lacks"),
            (pyarrow.array([1.5]).dictionary_encode(), "numbers"),
        ]:
            self.assertRaisesRegex(TypeError, words, columns.contains, column, "a")
        strings = pyarrow.array(["a"])
        self.assertRaisesRegex(TypeError, "str pattern", columns.count, strings, b"a")
        self.assertRaisesRegex(
            TypeError, "from bytes", columns.count, pyarrow.array([b"a"]), brzo.compile("a")
        )
        self.assertRaisesRegex(TypeError, "replacement", columns.replace, strings, "a", None)
        self.assertRaisesRegex(ValueError, "at least one group", columns.extract, strings, "a")

    def test_broken_offsets_views_and_indexes_are_refused(self):
        def broken(array, at, number):
            ctypes.memmove(array.buffers()[1].address + 4 * at, struct.pack("i", number), 4)
            return array

        rows = ["a row of over twelve bytes", "b", "c"]
        for column, words in [
            (broken(pyarrow.array(rows), 1, 99), "offset number 2 of a column is 27"),
            (broken(pyarrow.array(rows), 0, -1), "negative"),
            *[
                (broken(pyarrow.array(rows, "string_view"), at, number), "outside its buffers")
                for at, number in [(0, -1), (0, 1 << 20), (2, 1), (2, -1), (3, 1 << 20), (3, -1)]
            ],
            (broken(pyarrow.array(rows).dictionary_encode(), 1, 3), "outside its dictionary"),
            (broken(pyarrow.array(rows).dictionary_encode(), 1, -1), "negative"),
        ]:
            for call in (columns.contains, columns.count):
                self.assertRaisesRegex(ValueError, words, call, column, "a")

    def test_a_capsule_is_read_once(self):
        class Stale:
            capsule = pyarrow.chunked_array([["a"]]).__arrow_c_stream__()

            def __arrow_c_stream__(self):
                return self.capsule

        self.assertEqual(values(columns.contains(Stale(), "a")), [True])
        self.assertRaisesRegex(ValueError, "read already", columns.contains, Stale(), "a")


if __name__ == "__main__":
    unittest.main()
