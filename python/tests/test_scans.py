"""A scan as an iterator and as an Arrow stream."""

from collections.abc import Callable
from pathlib import Path

import pandas
import polars
import pyarrow
import pytest
from support import GENOME, random_fasta, script, write

import swapscan
from swapscan import Hit, Scanner

READERS = {
    "polars": lambda scan: polars.DataFrame(scan).to_dicts(),
    "pyarrow": lambda scan: pyarrow.table(scan).to_pylist(),
    "pandas": lambda scan: pandas.DataFrame.from_arrow(scan).to_dict("records"),
}


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_a_frame_has_the_hits_without_iterating(
    read: Callable[[swapscan.Scan], list], monkeypatch: pytest.MonkeyPatch
) -> None:
    random_fasta("a.fa", [40_000, 9, 2_000])
    write("b.fa", ">é\nGATTC\n")
    scanner = Scanner({"n°1": "GATTC", "b": "ACCGTA"}, max_mismatches=1, chunk_size=5_000)
    scan = scanner.scan(["a.fa", "b.fa"])
    expected = [hit._asdict() for hit in scan]
    assert len(expected) > 20_000
    monkeypatch.delattr(swapscan.Scan, "__iter__")
    assert read(scan) == expected


def test_polars_takes_the_stream_although_it_could_iterate() -> None:
    frame = polars.DataFrame(Scanner(["GATTACAG"]).scan(write("g.fa", ">r\nCC\n")))
    types = [polars.String] * 2 + [polars.Int64] * 2
    assert (frame.height, frame.columns, frame.dtypes) == (0, list(Hit._fields), types * 2)


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_a_damaged_file_never_gives_a_short_frame(read: Callable[[swapscan.Scan], list]) -> None:
    Path("cut.gz").write_bytes(Path(GENOME).read_bytes()[:500_000])
    with pytest.raises(Exception, match="FileError: cannot read cut.gz"):
        read(Scanner(["GATTACAG"]).scan("cut.gz"))


def test_a_scan_used_again_gives_the_same_rows_or_an_error() -> None:
    scan = Scanner(["GATTACAG"]).scan(write("g.fa", ">r\nGATTACAGnGATTACAG\n"))
    begun = iter(scan)
    first = next(begun)
    assert list(scan) == [first, *begun] and len(list(scan)) == 2
    assert list(begun) == []
    write("g.fa", ">r\nGATTACAG\n")
    with pytest.raises(swapscan.Error, match="g.fa has changed"):
        list(scan)


@pytest.mark.parametrize("path", ["-", "/dev/stdin"])
def test_a_pipe_is_read_once(path: str) -> None:
    code = f"""
        scan = swapscan.Scanner(["GATTACAG"]).scan("{path}")
        print(len(list(scan)))
        try:
            scan.__arrow_c_stream__()
        except swapscan.Error as error:
            print(error)
    """
    assert script(code, "printf '>r\nGATTACAG'").startswith(f"1\n{path} can be read only once")
