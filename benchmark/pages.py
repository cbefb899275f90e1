"""Writes the generated tables into the docs, each between a pair of marker comments."""

import re
import sys
from collections.abc import Iterable, Sequence

from .measure import ROOT


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def fill(path: str, name: str, text: str) -> None:
    """Replaces the text between `<!-- name -->` and `<!-- /name -->` on the page."""
    page = ROOT / path
    markers = f"(<!-- {name} -->\n).*?(<!-- /{name} -->)"
    filled, count = re.subn(
        markers, lambda m: f"{m[1]}{text}\n{m[2]}", page.read_text(), flags=re.S
    )
    if count != 1:
        sys.exit(f"{page} must have exactly one pair of marker comments for {name}")
    page.write_text(filled)
