"""The front door: patterns and options in, hits out."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING

from . import _native
from ._arguments import Batch, Letters, Path, Paths, listed, named
from ._errors import BadValueError, FileError, warn
from ._keywords import ScannerOptions, TableOptions, document
from ._results import Hit
from ._scan import Scan

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Scanner:
    """A batch of patterns with its options. Its index is built at the first search, and kept.

    A scanner can be shared by threads, pickled, and used after a fork.

    Args:
        patterns: A dict of names and sequences; a list of sequences, each named by itself; or
            the path of a FASTA file, a list, a table or a workbook.
        options: The command's long options, with underscores. `max_swaps=None` allows any number.
    """

    def __init__(self, patterns: Batch | Path, **options: Unpack[ScannerOptions]) -> None:
        self._options = options
        if isinstance(patterns, (str, os.PathLike)):
            self._native = _from_file(os.fsdecode(patterns), options)
        else:
            for keyword in TableOptions.__annotations__:
                if options.get(keyword) is not None:
                    raise BadValueError(f"{keyword} only applies to a file of patterns")
            self._native = _native.Scanner(named(patterns), options)
        for caution in self._native.cautions():
            warn(caution)

    @property
    def patterns(self) -> dict[str, str]:
        """Each pattern's name and its letters as they are searched, in a new dict."""
        return dict(self._native.pairs())

    @property
    def options(self) -> ScannerOptions:
        """The keywords that were given, in a new dict."""
        return self._options.copy()

    def find(self, sequence: Letters) -> list[Hit]:
        """Return the hits in one str, bytes or Seq, ordered by start, end, pattern and strand.

        It uses one thread. Every character takes up a position, so leave out line ends.
        """
        return self._native.find(sequence)

    def scan(self, paths: Paths) -> Scan:
        """Return the hits in FASTA or FASTQ files, compressed or not, as a stream.

        `paths` is a path or a list of them, and "-" is standard input.
        """
        return Scan(self._native, listed(paths))

    def count(self, paths: Paths) -> dict[str, int]:
        """Return each pattern's number of hits in the files that `scan` takes, zeros included."""
        return dict(self._native.count(listed(paths)))

    def __repr__(self) -> str:
        count = len(self._native)
        options = "".join(f", {keyword}={value!r}" for keyword, value in self._options.items())
        return f"<swapscan.Scanner of {count} pattern{'' if count == 1 else 's'}{options}>"


document(Scanner, _native.scanner_keywords())


def _from_file(path: str, options: Mapping[str, object]) -> _native.Scanner:
    try:
        return _native.Scanner.from_file(path, options)
    except FileError as error:
        if not path.isalpha() or os.path.exists(path):
            raise
        hint = f"{error.strerror} (if this is a sequence, put it in a list)"
        raise type(error)(error.errno, hint, path) from None
