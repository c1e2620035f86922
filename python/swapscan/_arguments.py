"""The forms that patterns and paths may take."""

import os
from collections.abc import Iterable, Mapping
from typing import SupportsBytes, TypeAlias

from ._errors import BadTypeError, BadValueError

Letters: TypeAlias = str | bytes | bytearray | memoryview | SupportsBytes
Path: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Path | Iterable[Path]
Batch: TypeAlias = Mapping[str, Letters] | Iterable[Letters]


def named(batch: Batch) -> list[tuple[str, Letters]]:
    """Each pattern with its name, which no other has."""
    if isinstance(batch, Mapping):
        for name in batch:
            if not isinstance(name, str):
                raise BadTypeError(f"a pattern's name must be a str, unlike {name!r}")
        return list(batch.items())
    # Iterating would give one sequence's letters, or a data frame's headers.
    if _is_bytes(batch) or hasattr(batch, "columns") or not isinstance(batch, Iterable):
        raise BadTypeError(
            "patterns must be a dict of names and sequences, a list of sequences or a path, "
            f"not {type(batch).__name__}"
        )
    # An Arrow array's items are not strings.
    if hasattr(batch, "to_pylist"):
        batch = batch.to_pylist()
    return [(text, text) for text in dict.fromkeys(map(_text, batch))]


def _is_bytes(value: object) -> bool:
    return isinstance(value, (bytes, bytearray, memoryview, SupportsBytes))


def _text(sequence: Letters) -> str:
    if isinstance(sequence, str):
        return sequence
    if _is_bytes(sequence) and not isinstance(sequence, os.PathLike):
        return bytes(sequence).decode(errors="replace")
    raise BadTypeError(f"a pattern must be a str, bytes or a Seq, unlike {sequence!r}")


def listed(paths: Paths) -> list[str]:
    """One path or several, as a list that is not empty."""
    if isinstance(paths, (str, bytes, os.PathLike)):
        paths = [paths]
    elif hasattr(paths, "read") or not isinstance(paths, Iterable):
        raise BadTypeError(f"expected a path or a list of paths, not {type(paths).__name__}")
    found = [_decoded(path) for path in paths]
    if not found:
        raise BadValueError("there are no files to search")
    return found


def _decoded(path: Path) -> str:
    try:
        text = os.fsdecode(path)
    except TypeError as error:
        raise BadTypeError(*error.args) from None
    if "\0" in text:
        raise BadValueError(f"a path cannot hold a null character, as {text!r} does")
    return text
