"""Compares measured figures with their limits, and prints the verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass

from .pages import table


@dataclass(frozen=True)
class Check:
    """A measured figure and its limit, which is a minimum unless `at_most` is set."""

    subject: str
    value: float
    limit: float
    at_most: bool = False

    @property
    def met(self) -> bool:
        return self.value <= self.limit if self.at_most else self.value >= self.limit

    def row(self) -> list[object]:
        goal = f"{'at most' if self.at_most else 'at least'} {self.limit}"
        return [self.subject, rounded(self.value), goal, "met" if self.met else "**missed**"]


def rounded(value: float) -> str:
    """Three significant digits, or a whole number from 100 up."""
    return f"{value:.3g}" if value < 100 else f"{value:.0f}"


def report(checks: Sequence[Check]) -> bool:
    """Prints the verdict of every check, and returns whether all the limits are met."""
    rows = (check.row() for check in checks)
    print(table(["Figure", "Measured", "Limit", "Result"], rows), flush=True)
    return all(check.met for check in checks)
