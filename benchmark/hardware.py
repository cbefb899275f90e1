"""Measures the area and clock frequency of every encoder, and rewrites the tables and the plot."""

from . import limits, plot, points
from .checks import report
from .measure import ROOT, measure, simulated, tool_versions
from .pages import fill, table
from .points import Point

PAGE = "docs/benchmark.md"
HEADER = ["Device", "N", "P", "Encoder", "Cells", "Block RAMs", "MHz", "Coded Gb/s"]


def frequency(point: Point) -> str:
    """The median in MHz, with its range if several seeds were run."""
    got = measure(point)
    if len(got.seed_mhz) < 2:
        return f"{got.mhz:.0f}" if got.mhz else ""
    return f"{got.mhz:.0f} ({min(got.seed_mhz):.0f}-{max(got.seed_mhz):.0f})"


def summary_row(point: Point) -> list[object]:
    got = measure(point)
    rate = f"{got.coded_mbps / 1000:.1f}" if got.mhz else ""
    size = [got.cells, got.block_rams]
    return [got.device_name, point.n, point.p, point.kind, *size, frequency(point), rate]


def sweep_row(point: Point) -> list[object]:
    got = measure(point)
    size = [got.cells, got.block_rams, got.area]
    speed = [frequency(point), f"{got.coded_mbps:.0f}", f"{got.efficiency:.2f}"]
    ratio = f"{limits.ratio(point):.2f}" if point.kind == "lanes" else ""
    return [point.n, point.p, point.kind, *size, *speed, ratio]


def link_table() -> str:
    rows, before = [], 0
    for step, point in points.LINK_STEPS.items():
        got = measure(point)
        rows.append(
            [step, got.cells, got.block_rams, got.area, f"{got.area - before:+}", frequency(point)]
        )
        before = got.area
    return table(["Encoder", "Cells", "Block RAMs", "Area", "Change", "MHz"], rows)


def cycles_table() -> str:
    figures = [
        *((point, "Latency", "latency") for point in points.LATENCY_POINTS),
        *((point, "Initiation interval", "clocks_per_frame") for point in points.LINK_POINTS),
    ]
    rows = []
    for point, name, key in figures:
        cycles = simulated(*point.options())[key]
        rows.append([point.target, point.n, point.p, point.kind, name, f"{cycles:g}"])
    return table(["Target", "N", "P", "Encoder", "Figure", "Cycles"], rows)


def claim() -> str:
    """The README's comparison with the two-pass encoder, wherever a frequency is measured."""
    timed = (p for p in points.SWEEP + points.WIDE if p.kind == "lanes" and measure(p).mhz)
    ratios = {p: limits.ratio(p) for p in timed}
    worst, best = min(ratios, key=ratios.__getitem__), max(ratios, key=ratios.__getitem__)
    ends = [f"{ratios[p]:.2f} ({p.target}, N = {p.n}, P = {p.p})" for p in (worst, best)]
    return (
        "Compared with the usual two-pass encoder, with `aligned` input and P from 1 to 256,\n"
        f"the throughput per area is higher by a factor of {ends[0]} to {ends[1]}."
    )


def run() -> bool:
    all_met = report(limits.checks())
    fill(PAGE, "choices", table(HEADER, map(summary_row, points.CHOICES)))
    fill(PAGE, "link", link_table())
    fill(PAGE, "cycles", cycles_table())
    header = ["N", "P", "Encoder", "Cells", "Block RAMs", "Area", "MHz", "Coded Mb/s"]
    fill(
        PAGE,
        "sweep",
        table([*header, "Mb/s per area", "Ratio to two-pass"], map(sweep_row, points.SWEEP)),
    )
    fill(PAGE, "families", table(HEADER, map(summary_row, points.FAMILIES)))
    fill(PAGE, "tools", "\n".join(f"- `{version}`" for version in tool_versions()))
    fill("README.md", "claim", claim())
    drawn = [p for p in points.SWEEP + points.CHOICES + points.WIDE if p.kind != "packed"]
    plot.draw(drawn, ROOT / "docs" / "img" / "throughput-area.svg")
    return all_met


def run_long() -> bool:
    all_met = report(limits.long_checks())
    fill(PAGE, "long", table(HEADER, map(summary_row, points.LONG)))
    return all_met
