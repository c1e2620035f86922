"""The swaps and mismatches between two sequences."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._arguments import Letters
from ._keywords import AlignOptions, document
from ._results import Alignment, Substitution, Swap

if TYPE_CHECKING:
    from typing_extensions import Unpack


def align(pattern: Letters, window: Letters, **options: Unpack[AlignOptions]) -> Alignment | None:
    """Return the cheapest way to turn `pattern` into `window`, or None if there is none.

    The window is taken as it is written, and not also as its reverse complement. It includes
    any prefix and suffix.

    >>> align("ACGTT", "AGTCA", max_mismatches=1).substitutions
    [Substitution(position=4, expected='T', found='A')]
    """
    found = _native.align(pattern, window, options)
    if found is None:
        return None
    swaps, substitutions = found
    return Alignment(list(map(Swap._make, swaps)), list(map(Substitution._make, substitutions)))


document(align, _native.align_keywords())
