"""What searches return. All coordinates count from 0, and an end is excluded, as in a slice."""

from typing import Literal, NamedTuple


class Hit(NamedTuple):
    """A window of a sequence that equals a pattern up to swaps and mismatches.

    Attributes:
        file: The path as it was given to `scan`. It is None from `find`.
        record: The first word of the record's header. It is None from `find`.
        start: Where the window starts, on the plus strand.
        end: Where it ends. It exceeds the length of a circular sequence if the window crosses
            the origin.
        pattern: The pattern's name.
        strand: "-" if the window's reverse complement matches, and "." in proteins.
        swaps: The swaps of the cheapest alignment.
        mismatches: Its mismatches.
    """

    file: str | None
    record: str | None
    start: int
    end: int
    pattern: str
    strand: Literal["+", "-", "."]
    swaps: int
    mismatches: int

    @property
    def cost(self) -> int:
        """Swaps plus mismatches: the score in BED."""
        return self.swaps + self.mismatches


class Swap(NamedTuple):
    """From `start` on, `left` letters of the pattern change places with the next `right`."""

    start: int
    left: int
    right: int


class Substitution(NamedTuple):
    """After the swaps, the pattern has `expected` at `position` and the window has `found`."""

    position: int
    expected: str
    found: str


class Alignment(NamedTuple):
    """How a pattern becomes a window: first its swaps, and then its substitutions."""

    swaps: list[Swap]
    substitutions: list[Substitution]
