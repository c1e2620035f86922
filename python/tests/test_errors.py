"""Errors and warnings speak Python, and nothing is printed."""

import errno
import io
import pickle
import re
import warnings
from collections.abc import Callable
from pathlib import Path

import pandas
import pytest
from Bio.Seq import Seq
from support import GENOME, write

import swapscan
from swapscan import Scanner

FLAG = re.compile(r"(^| )--?[a-z]")


def failure(call: Callable[[], object], kind: type[Exception]) -> str:
    with pytest.raises(kind) as caught:
        call()
    error = caught.value
    copy = pickle.loads(pickle.dumps(error))
    assert isinstance(error, swapscan.Error)
    assert (type(copy), str(copy)) == (type(error), str(error))
    assert not FLAG.search(str(error))
    return str(error)


@pytest.mark.parametrize(
    ("patterns", "options", "words"),
    [
        ([], {}, "no patterns"),
        ([""], {}, "no letters"),
        (["AC\ud800"], {}, "surrogates"),
        ({"\ud800": "ACGT"}, {}, "surrogates"),
        (["LVNELTEFAK"], {}, "for proteins, use alphabet='protein'"),
        ({"--sheet 1": "AC!"}, {}, "'!' at position 3"),
        (["A" * 10_001], {}, "Scanner() takes the patterns"),
        (["ACGT"], {"max_mismatches": 4}, "lower max_mismatches"),
        (["ACGT"], {"max_span": 1}, "max_span=1 leaves no room"),
        (["ACGT"], {"max_span": 1}, "use max_swaps=0"),
        (["ACGT"], {"max_swaps": -1}, "max_swaps must be a whole number"),
        (["ACGT"], {"min_block": 0}, "min_block must be from 1"),
        (["ACGT"], {"exact_end": 1 << 70}, "exact_end must be a whole number"),
        (["ACGT"], {"threads": 0}, "threads must be from 1"),
        (["ACGT"], {"strand": "+"}, "strand must be one of both, plus, minus, not '+'"),
        (["ACGT"], {"suffix": "N-G"}, "suffix 'N-G' is not plain letters"),
        (["ACGT"], {"suffix": ["NGG", "NAG"]}, "suffix can be given only once"),
        (["ACGT"], {"name_column": 1}, "name_column only applies to a file"),
    ],
)
def test_a_bad_pattern_or_option_is_a_value_error(
    patterns: list, options: dict, words: str
) -> None:
    assert words in failure(lambda: Scanner(patterns, **options), ValueError)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Scanner(["AC"], swaps=1), "there is no keyword swaps; there are "),
        (lambda: Scanner(["AC"], output="x"), "no keyword output"),
        (lambda: Scanner(["AC"], circular="no"), "circular takes a bool, not str"),
        (lambda: Scanner(["AC"], max_swaps=True), "not bool"),
        (lambda: Scanner(["AC"], max_swaps=1.5), "not float"),
        (lambda: Scanner(["AC"], max_mismatches=None), "not NoneType"),
        (lambda: Scanner(Seq("ACGT")), "not Seq"),
        (lambda: Scanner(b"ACGT"), "not bytes"),
        (lambda: Scanner(None), "not NoneType"),
        (lambda: Scanner(pandas.DataFrame({"cat": ["AC"]})), "not DataFrame"),
        (lambda: Scanner([Path("cat")]), "unlike PosixPath('cat')"),
        (lambda: Scanner(["AC", float("nan")]), "unlike nan"),
        (lambda: Scanner({"a": None}), "not NoneType"),
        (lambda: Scanner({1: "AC"}), "name must be a str"),
        (lambda: Scanner(["AC"]).find(3), "not int"),
        (lambda: Scanner(["AC"]).find(["AC"]), "not list"),
        (lambda: Scanner(["AC"]).find(Path("cat")), "not PosixPath"),
        (lambda: Scanner(["AC"]).scan(io.StringIO(">r\n")), "not StringIO"),
        (lambda: Scanner(["AC"]).count([3]), "not int"),
        (lambda: swapscan.align("AC", "CA", strand="minus"), "no keyword strand"),
    ],
)
def test_a_wrong_type_is_never_guessed_at(call: Callable[[], object], words: str) -> None:
    assert words in failure(call, TypeError)


@pytest.mark.parametrize("call", [Scanner, Scanner(["AC"]).scan, Scanner(["AC"]).count])
def test_a_missing_file_is_as_pythons_own(call: Callable[[str], object]) -> None:
    message = failure(lambda: call("no.fa"), FileNotFoundError)
    assert message == f"[Errno {errno.ENOENT}] No such file or directory: 'no.fa'"


def test_files_that_cannot_be_searched() -> None:
    scanner = Scanner(["GATTACAG"])
    Path("cut.gz").write_bytes(Path(GENOME).read_bytes()[:100_000])
    assert "cut.gz" in failure(lambda: list(scanner.scan("cut.gz")), OSError)
    assert "directory" in failure(lambda: scanner.count("data"), ValueError)
    assert "no files" in failure(lambda: scanner.scan(Path().glob("*.fa")), ValueError)
    assert "null" in failure(lambda: scanner.scan("a\0b"), ValueError)
    assert "to Scanner()" in failure(lambda: scanner.count(write("p", "ACGT\n")), ValueError)
    assert "put it in a list" in failure(lambda: Scanner("GATTACA"), FileNotFoundError)
    assert "put it in a list" in failure(lambda: Scanner("ACGT" * 100), OSError)
    table = write("p.csv", "x,y\nACGTACGT,GGCATTAC\nTTGACAAC,CATTAGGA\n")
    assert "sequence_column" in failure(lambda: Scanner(table), ValueError)


def test_warnings_point_at_the_caller_and_are_not_printed(capfd: pytest.CaptureFixture) -> None:
    twice = write("a --sheet 1", ">r\nACGT\n>r\nACGT\n")
    with pytest.warns(swapscan.SwapscanWarning) as warned:
        scanner = Scanner(["GATTACAGNGG"], suffix="NGG")
        scanner.count("data/proteins.fa")
        list(scanner.scan(twice))
    suffix, protein, repeated = (str(warning.message) for warning in warned)
    assert "seem to end in suffix already" in suffix
    assert protein.endswith("use alphabet='protein'")
    assert repeated.startswith(f"{twice}: ") and repeated.endswith("except by file")
    assert {warning.filename for warning in warned} == {__file__}
    assert capfd.readouterr() == ("", "")


def test_options_that_are_too_loose_get_a_warning() -> None:
    with pytest.warns(swapscan.SwapscanWarning, match="lower max_mismatches or max_swaps, or set"):
        Scanner(["GATTACAG"], max_mismatches=6)


def test_a_warning_can_be_made_an_error() -> None:
    hits = iter(Scanner(["GATTACAG"]).scan([write("empty.fa", ""), GENOME]))
    with warnings.catch_warnings(), pytest.raises(swapscan.SwapscanWarning, match="it is empty"):
        warnings.simplefilter("error")
        next(hits)
    assert "stopped" in failure(lambda: next(hits), swapscan.Error)
