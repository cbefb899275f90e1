"""The plot of throughput against area."""

from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from .measure import measure
from .points import Point

# Colour and marker, from a palette that suits colour-blind readers.
STYLES = {
    "lanes": ("#0072b2", "o"),
    "non-systematic": ("#009e73", "^"),
    "two-pass": ("#d55e00", "s"),
    "paper": ("#666666", "D"),
    "packed, ascending": ("#cc79a7", "v"),
    "link": ("#e69f00", "P"),
    "unrolled": ("#000000", "X"),
}
PANELS = [
    ("ice40", 1024, "iCE40 HX8K", "Logic cells + 240 for each block RAM"),
    ("ice40", 16384, "iCE40 HX8K", "Logic cells + 240 for each block RAM"),
    ("ecp5", 1024, "ECP5", "LUTs or flip-flops, whichever are more"),
]


def draw(points: list[Point], file: Path) -> None:
    figure = Figure(figsize=(12, 4.8), layout="constrained")
    for panel, (target, n, device, area) in zip(figure.subplots(1, 3), PANELS, strict=True):
        draw_panel(panel, [point for point in points if (point.target, point.n) == (target, n)])
        panel.set(title=f"{device}, N = {n}", xlabel=area)
    figure.supylabel("Coded Mb/s")
    keys = [Line2D([], [], color=colour, marker=marker) for colour, marker in STYLES.values()]
    title = "The number beside a point is P"
    figure.legend(keys, list(STYLES), loc="outside lower center", ncols=len(STYLES), title=title)
    save(figure, file)


def draw_panel(panel: Axes, points: list[Point]) -> None:
    """Draws one line for each kind of encoder. Two of the lines have P beside each point."""
    for kind, (colour, marker) in STYLES.items():
        line = [point for point in points if point.kind == kind]
        areas = [measure(point).area or measure(point).cells for point in line]
        rates = [measure(point).coded_mbps for point in line]
        panel.plot(areas, rates, color=colour, marker=marker)
        if kind in ("lanes", "packed, ascending"):
            for point, area, rate in zip(line, areas, rates, strict=True):
                panel.annotate(
                    str(point.p),
                    (area, rate),
                    # Where a line leaves a point, its label stands aside.
                    xytext=(2 if len(line) > 1 else 0, -13),
                    horizontalalignment="left" if len(line) > 1 else "center",
                    textcoords="offset points",
                    color=colour,
                    fontsize=8,
                )
    panel.set(yscale="log", ymargin=0.1, xlim=(0, 1.15 * panel.get_xlim()[1]))
    panel.yaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))
    panel.yaxis.set_minor_formatter(NullFormatter())
    panel.grid(which="both", alpha=0.25)


def save(figure: Figure, file: Path) -> None:
    """Writes an SVG with no date or random ids, so that the same figure gives the same bytes."""
    with matplotlib.rc_context({"svg.hashsalt": "polargen", "svg.fonttype": "none"}):
        figure.savefig(file, metadata={"Date": None, "Creator": None})
