"""The types of the keywords.

Their names, defaults and help come from the command, and a test holds these types to it.
"""

from typing import Literal, TypedDict


class AlignOptions(TypedDict, total=False):
    """The keywords of `align`."""

    max_swaps: int | None
    max_mismatches: int
    max_span: int | None
    min_block: int
    exact_start: int
    exact_end: int
    prefix: str | None
    suffix: str | None
    alphabet: Literal["dna", "protein", "peptide"]


class TableOptions(TypedDict, total=False):
    """The keywords that only apply to a file of patterns."""

    sequence_column: str | int | list[str] | list[int] | tuple[str | int, ...] | None
    name_column: str | int | None
    sheet: str | int | None


class ScannerOptions(AlignOptions, TableOptions, total=False):
    """The keywords of `Scanner`."""

    strand: Literal["both", "plus", "minus"]
    circular: bool
    skip_masked: bool
    best: Literal["locus", "pattern", "record"] | None
    threads: int | None
    engine: Literal["dawg", "dp", "align"]
    no_filter: bool
    simd: Literal["best", "avx2", "neon", "portable"]
    chunk_size: int


def document(subject: object, keywords: list[tuple[str, str]]) -> None:
    """End a docstring with the help of each keyword."""
    lines = "".join(f"        {keyword}: {text}\n" for keyword, text in keywords)
    subject.__doc__ = f"{(subject.__doc__ or '').rstrip()}\n\n    Keyword Args:\n{lines}"
