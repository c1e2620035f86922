"""Keywords are the command's options, and do what those do."""

import re
import typing
from pathlib import Path

import numpy
import pytest
from support import bed, output, random_fasta, write

import swapscan

PATTERNS = ["GATTACAG", "CCGTNAGT", "ACGGTCATTG"]

# What the command reads and writes. In Python these are arguments and results.
NOT_KEYWORDS = {"pattern", "pattern_file", "input_list", "shard", "help"}
NOT_KEYWORDS |= {"output", "format", "index", "stats", "quiet"}


def choices_of(command: str) -> dict[str, set[str]]:
    """Each option in the command's help, as a keyword, with its possible values."""
    found = {}
    for entry in re.split(
        r"\n +(?:-\w, )?--(?=[\w-]+(?: <|  |\n))", output(f"swapscan {command} -h")
    )[1:]:
        values = re.search(r"\[possible values: (.*?)]", " ".join(entry.split()))
        found[entry.split()[0].replace("-", "_")] = set(values[1].split(", ") if values else [])
    return {keyword: values for keyword, values in found.items() if keyword not in NOT_KEYWORDS}


def literals(hint: object) -> set[str]:
    if typing.get_origin(hint) is typing.Literal:
        return set(typing.get_args(hint))
    return set().union(*map(literals, typing.get_args(hint)))


@pytest.mark.parametrize(
    ("command", "types", "subject"),
    [
        ("scan", swapscan.ScannerOptions, swapscan.Scanner),
        ("align", swapscan.AlignOptions, swapscan.align),
    ],
)
def test_types_and_docstrings_have_the_commands_options(
    command: str, types: type, subject: object
) -> None:
    options = choices_of(command)
    assert {keyword: literals(hint) for keyword, hint in types.__annotations__.items()} == options
    described = subject.__doc__.split("Keyword Args:")[1]
    assert set(re.findall(r"^ +(\w+):", described, re.MULTILINE)) == set(options)
    assert not re.search(r" --?[a-z]", described)


CASES = [
    ({"max_swaps": 0}, "-k 0"),
    ({"max_swaps": None}, "-k any"),
    ({"max_mismatches": numpy.int64(1)}, "-m 1"),
    ({"max_span": 3}, "--max-span 3"),
    ({"min_block": 2}, "--min-block 2"),
    ({"exact_start": 3}, "--exact-start 3"),
    ({"exact_end": 3}, "--exact-end 3"),
    ({"prefix": "TV"}, "--prefix TV"),
    ({"suffix": "NGC"}, "--suffix NGC"),
    ({"alphabet": "protein"}, "--alphabet protein"),
    ({"strand": "minus"}, "--strand minus"),
    ({"circular": True}, "--circular"),
    ({"skip_masked": True}, "--skip-masked"),
    ({"best": "locus"}, "--best locus"),
    ({"best": "pattern"}, "--best pattern"),
    ({"best": "record"}, "--best record"),
]
TUNING = {"threads": 3, "engine": "dp", "no_filter": True, "simd": "portable", "chunk_size": 99}


@pytest.mark.parametrize(("options", "flags"), CASES, ids=[flags for _, flags in CASES])
def test_a_keyword_does_what_its_flag_does(options: dict, flags: str) -> None:
    records = random_fasta("g.fa", [30_000, 0, 5, *[400] * 40], "ACGT" * 9 + "acgt")
    command = f"-q -f {write('p.txt', chr(10).join(PATTERNS))} g.fa"
    expected = output(f"swapscan scan {flags} {command}")
    assert expected not in ("", output(f"swapscan scan {command}"))

    scanner = swapscan.Scanner(PATTERNS, **options)
    assert bed(scanner.scan("g.fa")) == expected
    assert bed(swapscan.Scanner(PATTERNS, **options, **TUNING).scan("g.fa")) == expected
    counts = [f"{name}\t{count}" for name, count in scanner.count("g.fa").items()]
    assert counts == output(f"swapscan count {flags} {command}").splitlines()[1:]
    found = [hit._replace(record="r0") for hit in scanner.find(records["r0"])]
    write("g.fa", f">r0\n{records['r0']}\n")
    assert bed(found) == output(f"swapscan scan {flags} {command}")


def test_false_and_none_leave_an_option_out() -> None:
    scanner = swapscan.Scanner(["AACC"], circular=False, max_span=None, best=None, sheet=None)
    assert [hit.start for hit in scanner.find("CCTAACCTAA")] == [3]


def test_columns_of_a_table_are_chosen_by_header_or_number() -> None:
    table = Path(write("p.csv", "id,gene,left,right\n1,a,ACGTAC,GGATCC\n2,b,TTGACA,CATTAG\n"))
    both = swapscan.Scanner(table, sequence_column=["left", 4], name_column="gene").patterns
    assert list(both) == ["a_left", "a_right", "b_left", "b_right"]
    with pytest.warns(swapscan.SwapscanWarning) as warned:
        one = swapscan.Scanner(table, sequence_column=4, name_column=2, sheet="x").patterns
    assert one == {"a": "GGATCC", "b": "CATTAG"}
    assert str(warned[-1].message) == "p.csv: it is no workbook, so sheet does not apply to it"


def test_align_takes_any_swaps_unless_told_otherwise() -> None:
    assert swapscan.align("ACGT", b"catg") == ([(0, 1, 1), (2, 1, 1)], [])
    assert swapscan.align("ACGT", "CATG", max_swaps=1) is None
    assert swapscan.align("ACGT", "ACG") is None
    assert swapscan.align("ACGT", "ACéT", max_mismatches=1) == ([], [(2, "G", "N")])
    assert swapscan.align("PEM(+15.99)IK", "PELMK", alphabet="peptide").swaps == [(2, 1, 1)]
