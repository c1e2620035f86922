"""Find every window of a sequence that equals a pattern up to swaps of adjacent blocks.

A swap turns a stretch zw of the pattern into wz. Here G ATT AC AG has become G AC ATT AG:

>>> import swapscan
>>> [hit] = swapscan.Scanner({"probe": "GATTACAG"}).find("ccGACATTAGcc")
>>> hit.pattern, hit.start, hit.end, hit.swaps
('probe', 2, 10, 1)
>>> swapscan.align("GATTACAG", "GACATTAG").swaps
[Swap(start=1, left=3, right=2)]
"""

from ._alignment import align
from ._errors import (
    BadTypeError,
    BadValueError,
    Error,
    FileError,
    FormatError,
    MissingFileError,
    SwapscanWarning,
)
from ._keywords import AlignOptions, ScannerOptions
from ._native import VERSION as _VERSION
from ._results import Alignment, Hit, Substitution, Swap
from ._scan import Scan
from ._scanner import Scanner

__version__ = _VERSION

__all__ = [
    "AlignOptions",
    "Alignment",
    "BadTypeError",
    "BadValueError",
    "Error",
    "FileError",
    "FormatError",
    "Hit",
    "MissingFileError",
    "Scan",
    "Scanner",
    "ScannerOptions",
    "Substitution",
    "Swap",
    "SwapscanWarning",
    "align",
]

# Tracebacks and pickles name the package, not its private files.
for _name in __all__:
    globals()[_name].__module__ = __name__
