"""A scan, which gives the same rows each time that it is read, or else an error."""

import os
import stat
from collections.abc import Iterator

from . import _native
from ._errors import Error, FileError, MissingFileError
from ._results import Hit


class Scan:
    """The hits in some files, in the order of the command's output. `Scanner.scan` makes one.

    Iterate over it, or give it to a reader of Arrow streams: `polars.DataFrame(scan)`,
    `pyarrow.table(scan)` or `pandas.DataFrame.from_arrow(scan)`. Each use reads the files anew,
    and stops when its iterator or reader is dropped.
    """

    def __init__(self, scanner: _native.Scanner, paths: list[str]) -> None:
        self._scanner = scanner
        self._paths = paths
        self._versions = [_version(path) for path in paths]
        self._is_used = False

    def __iter__(self) -> Iterator[Hit]:
        self._use()
        return self._scanner.hits(self._paths)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Export the hits by the Arrow PyCapsule interface. The columns are the fields of `Hit`."""
        self._use()
        return self._scanner.arrow_stream(self._paths)

    def __repr__(self) -> str:
        first, *others = self._paths
        return f"<swapscan.Scan of {first!r}{f' and {len(others)} more' if others else ''}>"

    def _use(self) -> None:
        for path, version in zip(self._paths, self._versions, strict=True):
            if version is None and self._is_used:
                raise Error(f"{path} can be read only once; keep its hits in a list or a frame")
            if version != _version(path):
                raise Error(f"{path} has changed since scan() was called")
        self._is_used = True


def _version(path: str) -> tuple[int, ...] | None:
    """What tells a file from a changed one, or None if reading uses it up."""
    if path == "-":
        return None
    try:
        status = os.stat(path)
    except OSError as error:
        kind = MissingFileError if isinstance(error, FileNotFoundError) else FileError
        raise kind(error.errno, error.strerror, path) from None
    # On macOS, opening one of these does not go back to the file's start.
    if not stat.S_ISREG(status.st_mode) or path.startswith(("/dev/stdin", "/dev/fd/")):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
