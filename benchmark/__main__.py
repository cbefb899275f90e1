"""Measures every point, rewrites the tables and the plot, and fails if a target is missed."""

import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import plot, targets
from .measure import ROOT, Point, measure, tool_versions

WIDTHS = {1024: (1, 2, 4, 8, 16, 32, 64), 16384: (2, 8, 32)}
SWEEP = [
    Point(encoder, n, p)
    for n, widths in WIDTHS.items()
    for p in widths
    for encoder in ("lanes", "non-systematic", "two-pass", "paper")
    if encoder != "paper" or p <= 2
]
FAMILIES = [
    targets.ECP5,
    *(Point("lanes", 16384, 32, target=target) for target in ("ecp5", "xilinx", "intel")),
]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def sweep_row(point: Point) -> list[object]:
    got = measure(point)
    clock = f"{got.mhz:.0f} ({min(got.seed_mhz):.0f}-{max(got.seed_mhz):.0f})"
    size = [got.cells, got.block_rams, got.area]
    speed = [clock, f"{got.coded_mbps:.0f}", f"{got.efficiency:.2f}"]
    ratio = f"{targets.ratio(point.n, point.p):.3f}" if point.encoder == "lanes" else ""
    return [point.n, point.p, point.encoder, *size, *speed, ratio]


def plain_row(point: Point) -> list[object]:
    got = measure(point)
    speed = [f"{got.mhz:.0f}", f"{got.coded_mbps / 1000:.1f}"] if got.mhz else ["", ""]
    size = [got.cells, got.flip_flops, got.block_rams]
    return [point.target, point.n, point.p, point.input, *size, *speed]


def check_row(check: targets.Check) -> list[object]:
    goal = f"{'at most' if check.at_most else 'at least'} {check.limit}"
    value = f"{check.value:.3f}" if check.value < 2 else f"{check.value:.0f}"
    return [check.subject, goal, value, "met" if check.met else "**missed**"]


def fill(page: Path, name: str, text: str) -> None:
    """Replaces what stands between the page's two marks for `name`."""
    marks = f"(<!-- {name} -->\n).*?(<!-- /{name} -->)"
    filled, count = re.subn(marks, lambda m: f"{m[1]}{text}\n{m[2]}", page.read_text(), flags=re.S)
    if count != 1:
        sys.exit(f"{page} must have one pair of marks for {name}")
    page.write_text(filled)


def main() -> None:
    page = ROOT / "docs" / "benchmark.md"
    checks = targets.checks()
    verdicts = table(["Figure", "Target", "Measured", "Result"], map(check_row, checks))
    fill(page, "targets", verdicts)
    print(verdicts, flush=True)

    header = ["N", "P", "Encoder", "Cells", "Block RAMs", "Area", "MHz (range)", "Coded Mb/s"]
    header += ["Mb/s a cell", "Over two-pass"]
    fill(page, "sweep", table(header, map(sweep_row, SWEEP)))
    header = ["Target", "N", "P", "Input", "Cells", "Flip-flops", "Block RAMs", "MHz", "Coded Gb/s"]
    fill(page, "families", table(header, map(plain_row, FAMILIES)))
    fill(page, "tools", "\n".join(f"- `{version}`" for version in tool_versions()))
    headlines = [*(point for point, _, _ in targets.ICE40), targets.ECP5]
    fill(ROOT / "README.md", "headlines", table(header, map(plain_row, headlines)))
    plot.draw(SWEEP, ROOT / "docs" / "img" / "throughput-area.svg")

    if not all(check.met for check in checks):
        sys.exit("a target is missed")


if __name__ == "__main__":
    main()
