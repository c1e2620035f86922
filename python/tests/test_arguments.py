"""The forms of patterns, sequences and paths."""

import gzip
from pathlib import Path

import pandas
import polars
import pyarrow
import pytest
from Bio.Seq import MutableSeq, Seq
from support import write

import swapscan
from swapscan import Hit, Scanner

KINDS = [bytes, bytearray, memoryview, bytes.decode, Seq, MutableSeq]


@pytest.mark.parametrize("kind", KINDS)
def test_a_sequence_may_be_of_any_kind(kind: type) -> None:
    for patterns in [{"GATTACAG": kind(b"GATTACAG")}, [kind(b"GATTACAG")]]:
        hits = Scanner(patterns).find(kind(b"ccGACATTAGcc"))
        assert hits == [Hit(None, None, 2, 10, "GATTACAG", "+", 1, 0)]
    assert swapscan.align(kind(b"GATTACAG"), kind(b"GACATTAG")).swaps == [(1, 3, 2)]


@pytest.mark.parametrize("length", [0, 20_000, 1 << 20])
def test_coordinates_slice_a_str_of_any_length_and_characters(length: int) -> None:
    sequence = "é→" + "N" * length + "GATTACAG"
    [hit] = Scanner(["GATTACAG"]).find(sequence)
    assert sequence[hit.start : hit.end] == "GATTACAG"
    assert Scanner(["GATTACAG"]).find("") == []


@pytest.mark.parametrize("kind", [list, tuple, iter, polars.Series, pandas.Series, pyarrow.array])
def test_listed_patterns_are_named_as_typed_and_kept_once(kind: type) -> None:
    scanner = Scanner(kind(["aacg", "5'-ACG UU-3'", "aacg"]))
    assert scanner.patterns == {"aacg": "AACG", "5'-ACG UU-3'": "ACGTT"}


def test_names_stay_as_they_were_given() -> None:
    names = ["my probe", "my_probe", "my\tprobe", "sonde n°1"]
    scanner = Scanner(dict.fromkeys(names, "GATTACAG"))
    assert [hit.pattern for hit in scanner.find("GATTACAG")] == names
    assert scanner.count(write("g.fa", ">r\nGATTACAG\n")) == dict.fromkeys(names, 1)


def test_paths_may_be_of_any_kind() -> None:
    Path("b.fq.gz").write_bytes(gzip.compress(b"@r\xe9 x\nGATTACAG\n+\nIIIIIIII\n"))
    first, scanner = write("a\udcff.fa", ">r\nGATTACAG\n"), Scanner(["GATTACAG"])
    assert scanner.count(Path(first)) == scanner.count(b"b.fq.gz") == {"GATTACAG": 1}
    hits = scanner.scan(iter([first, Path("b.fq.gz")]))
    assert [hit[:2] for hit in hits] == [(r"a\xff.fa", "r"), ("b.fq.gz", r"r\xe9")]


def test_reprs_are_short_and_telling() -> None:
    scanner = Scanner("data/probes.fa", max_swaps=None, strand="plus")
    assert repr(scanner) == "<swapscan.Scanner of 8 patterns, max_swaps=None, strand='plus'>"
    assert scanner.options == {"max_swaps": None, "strand": "plus"}
    scan = scanner.scan(["data/probes.fa"] * 3)
    assert repr(scan) == "<swapscan.Scan of 'data/probes.fa' and 2 more>"
