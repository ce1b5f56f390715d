"""Races brzo.columns against pyarrow and Polars, on one thread.

Usage: columns.py [FILE] [--filter REGEX] [--layout string|large_string|string_view]
"""

import argparse
import itertools
import json
import os
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from brzo import columns
from timing import WORKLOADS, median_times, output_of, summarise

os.environ["POLARS_MAX_THREADS"] = "1"
import polars  # type: ignore[import]  # noqa: E402
import pyarrow  # type: ignore[import]  # noqa: E402
from pyarrow import compute  # noqa: E402

ROWS = 200_000


def calls_for(call: str, pattern: str, rows: list[str], layout: str) -> list[Callable[[], Any]]:
    """Those of brzo, pyarrow and Polars. Each peer has the rows in its own layout."""
    ours = pyarrow.array(rows, getattr(pyarrow, layout)())
    array, series = pyarrow.array(rows), polars.Series(rows).str
    whole = f"^(?:{pattern})$"
    template = ["_"] if call == "replace" else []
    by_arrow, by_polars = {
        "contains": (
            lambda: compute.match_substring_regex(array, pattern),
            lambda: series.contains(pattern),
        ),
        "fullmatch": (
            lambda: compute.match_substring_regex(array, whole),
            lambda: series.contains(whole),
        ),
        "count": (
            lambda: compute.count_substring_regex(array, pattern),
            lambda: series.count_matches(pattern),
        ),
        "extract": (
            lambda: compute.extract_regex(array, pattern),
            lambda: series.extract_groups(pattern),
        ),
        "replace": (
            lambda: compute.replace_substring_regex(array, pattern, "_"),
            lambda: series.replace_all(pattern, "_"),
        ),
    }[call]
    return [
        lambda: pyarrow.chunked_array(getattr(columns, call)(ours, pattern, *template)),
        by_arrow,
        by_polars,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=WORKLOADS / "columns.jsonl")
    parser.add_argument("--filter", default="")
    parser.add_argument(
        "--layout", default="string", choices=["string", "large_string", "string_view"]
    )
    options = parser.parse_args()
    pyarrow.set_cpu_count(1)
    print(
        "| Row | brzo, in ms | pyarrow | Polars | Ratio to the faster |\n|---|---:|---:|---:|---:|"
    )
    ratios = {}
    for row in map(json.loads, options.file.read_text(encoding="utf-8").splitlines()):
        if not re.search(options.filter, row["name"]):
            continue
        lines = output_of(row["rows"], options.file.parent).removesuffix("\n").split("\n")
        calls = calls_for(
            row["call"],
            row["pattern"],
            list(itertools.islice(itertools.cycle(lines), ROWS)),
            options.layout,
        )
        if calls[0]().to_pylist() != calls[1]().to_pylist():
            sys.exit(f"{row['name']}: brzo and pyarrow give different results")
        times = median_times(calls)
        ratios[row["name"]] = min(times[1:]) / times[0]
        print(
            f"| {row['name']} |",
            *(f"{each * 1e3:.2f} |" for each in times),
            f"{ratios[row['name']]:.2f} |",
            flush=True,
        )
    summarise(ratios)


if __name__ == "__main__":
    main()
