"""What swapscan raises, and how it warns."""

import os
import sys
import warnings
from types import FrameType


class Error(Exception):
    """The base of all of swapscan's exceptions."""


class BadValueError(Error, ValueError):
    """A pattern or an option is not acceptable."""


class BadTypeError(BadValueError, TypeError):
    """An argument has the wrong type, or a keyword is unknown."""


class FormatError(Error, ValueError):
    """A file was read, but its content is not acceptable."""


class FileError(Error, OSError):
    """A file could not be opened, read or unpacked."""


class MissingFileError(FileError, FileNotFoundError):
    """A file does not exist."""


class SwapscanWarning(UserWarning):
    """Something is odd about a file or the options, but the search goes on."""


def warn(message: str) -> None:
    """Warn in the name of the nearest caller outside this package."""
    package, level = os.path.dirname(__file__), 1
    frame: FrameType | None = sys._getframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SwapscanWarning, stacklevel=level)
