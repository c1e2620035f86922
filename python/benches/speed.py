"""The Python package against the command and against `re`. Run it on a release build.

Usage: python python/benches/speed.py COMMAND [GENOME]

COMMAND is the Rust binary, which starts faster than the command of the package.
"""

import gzip
import random
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import polars

import swapscan

ECOLI = Path(__file__).parents[2] / "data/ecoli536.fa.gz"
ROUNDS = 5
READS, READ_LENGTH = 20_000, 150


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def least_times(*rivals: Callable[[], object]) -> list[tuple[float, float]]:
    """Each one's least elapsed and least CPU seconds. They take turns, to share any noise."""
    least = [(float("inf"), float("inf")) for _ in rivals]
    for _ in range(ROUNDS):
        for place, rival in enumerate(rivals):
            clock, cpu = time.perf_counter(), cpu_seconds()
            rival()
            clock, cpu = time.perf_counter() - clock, cpu_seconds() - cpu
            least[place] = min(least[place][0], clock), min(least[place][1], cpu)
    return least


def windows(text: str, count: int, length: int) -> list[str]:
    starts = random.Random(length).sample(range(len(text) - length), count)
    return [text[start : start + length] for start in starts]


def compare_finds(reads: list[str], patterns: list[str]) -> None:
    search = re.compile("|".join(patterns)).search
    exact = swapscan.Scanner(patterns, max_swaps=0, strand="plus").find
    default = swapscan.Scanner(patterns).find
    assert [bool(search(read)) for read in reads] == [bool(exact(read)) for read in reads]
    times = least_times(
        lambda: [search(read) for read in reads],
        lambda: [exact(read) for read in reads],
        lambda: [default(read) for read in reads],
    )
    theirs, *ours = (cpu for _, cpu in times)
    ratios = " | ".join(f"{cpu / theirs:.2f}" for cpu in ours)
    share = sum(bool(search(read)) for read in reads) / READS
    print(
        f"| {len(patterns)} × {len(patterns[0])} | {share:.0%} | {theirs / READS * 1e6:.2f} µs "
        f"| {ratios} |"
    )


def compare_scans(command: str, genome: str, patterns: list[str], swaps: int) -> None:
    def frame() -> polars.DataFrame:
        return polars.DataFrame(swapscan.Scanner(patterns, max_swaps=swaps).scan(genome))

    with tempfile.TemporaryDirectory() as folder:
        batch, bed = Path(folder, "patterns.txt"), Path(folder, "hits.bed")
        batch.write_text("\n".join(patterns))
        words = [command, "scan", "-q", "-k", str(swaps), "-f", str(batch), genome, "-o", str(bed)]
        theirs, ours = least_times(lambda: subprocess.run(words, check=True), frame)
        hits = bed.read_bytes().count(b"\n")
    assert frame().height == hits
    print(
        f"| {len(patterns)} × {len(patterns[0])} | {swaps} | {hits:,} | {theirs[0]:.2f} s "
        f"| {ours[0] / theirs[0]:.2f} | {ours[1] / theirs[1]:.2f} |"
    )


def main(command: str, genome: str = str(ECOLI)) -> None:
    with gzip.open(ECOLI, "rt") as lines:
        text = "".join(line.strip() for line in lines if not line.startswith(">"))

    print("| patterns × letters | reads with a hit | `re` | `find`, exact | `find`, default |")
    print("|---|---|---|---|---|")
    reads = windows(text, READS, READ_LENGTH)
    for count, length in [(1, 20), (8, 20)]:
        compare_finds(reads, windows(text, count, length))
    for count in [1, 8]:
        patterns = windows(text, count, 20)
        planted = [read[:65] + patterns[i % count] + read[85:] for i, read in enumerate(reads)]
        compare_finds(planted, patterns)

    print("\n| patterns × letters | k | hits | the command | polars, elapsed | polars, CPU |")
    print("|---|---|---|---|---|---|")
    for count, length, swaps in [(1, 32, 2), (1000, 32, 2), (1000, 20, 1), (10, 8, 1)]:
        compare_scans(command, genome, windows(text, count, length), swaps)


if __name__ == "__main__":
    main(*sys.argv[1:])
