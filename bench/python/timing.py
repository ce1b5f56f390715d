"""What the Python benchmarks share."""

import gc
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

WORKLOADS = Path(__file__).resolve().parents[1] / "workloads"


def output_of(command: str, folder: Path) -> str:
    return subprocess.run(
        command, shell=True, cwd=folder, check=True, stdout=subprocess.PIPE
    ).stdout.decode()


def text_of(name: str) -> str:
    """As workloads/text prints it."""
    return output_of(f"./text {name}", WORKLOADS)


def median_times(calls: Sequence[Callable[[], object]], rounds: int = 9) -> list[float]:
    """In seconds. The calls take turns, and freeing a result is not timed."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(rounds):
        for call, own in zip(calls, times):
            gc.collect()
            start = time.perf_counter()
            result = call()
            own.append(time.perf_counter() - start)
            del result
    return [statistics.median(own) for own in times]


def summarise(ratios: dict[str, float]) -> None:
    if not ratios:
        sys.exit("no row was run")
    worst = min(ratios, key=ratios.__getitem__)
    print(
        f"\nThe geometric mean of {len(ratios)} rows is "
        f"{statistics.geometric_mean(ratios.values()):.2f}, "
        f"and the worst is {worst}, at {ratios[worst]:.2f}."
    )
