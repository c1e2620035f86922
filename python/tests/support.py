"""What the tests share."""

import random
import subprocess
import sys
import textwrap
from collections.abc import Iterable
from pathlib import Path

import swapscan

PROJECT = Path(__file__).parents[2]
GENOME = "data/ecoli536.fa.gz"

# Only a test that fails waits this long.
PATIENCE = 60


def write(name: str, text: str) -> str:
    Path(name).write_text(text)
    return name


def random_fasta(name: str, lengths: Iterable[int], letters: str = "ACGT") -> dict[str, str]:
    choose = random.Random(name).choices
    records = {f"r{i}": "".join(choose(letters, k=length)) for i, length in enumerate(lengths)}
    write(name, "".join(f">{record} note\n{text}\n" for record, text in records.items()))
    return records


def shell(line: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["bash", "-c", line], capture_output=True, text=True, timeout=PATIENCE)


def output(line: str) -> str:
    done = shell(line)
    assert done.returncode == 0, done.stderr
    return done.stdout


def script(code: str, feed: str = "true") -> str:
    """What a new interpreter prints, with the output of `feed` on its standard input."""
    write("script.py", "import swapscan\n" + textwrap.dedent(code))
    done = shell(f"({feed}) | timeout -s KILL {PATIENCE - 1} '{sys.executable}' script.py")
    assert (done.returncode, done.stderr) == (0, ""), done
    return done.stdout


def bed(hits: Iterable[swapscan.Hit]) -> str:
    rows = [(hit.record, hit.start, hit.end, hit.pattern, hit.cost, hit.strand) for hit in hits]
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)
