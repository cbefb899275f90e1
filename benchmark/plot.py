"""The plot of throughput against area."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from .measure import Point, measure

# Colour and marker, from a palette that suits colour-blind readers.
STYLES = {
    "lanes": ("#0072b2", "o"),
    "non-systematic": ("#009e73", "^"),
    "two-pass": ("#d55e00", "s"),
    "paper": ("#666666", "D"),
}


def draw(points: list[Point], file: Path) -> None:
    """One panel for each N, and one line for each encoder, with P beside the points of `lanes`."""
    lengths = sorted({point.n for point in points})
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    panels = figure.subplots(1, len(lengths), sharey=True)
    for n, panel in zip(lengths, panels, strict=True):
        for encoder, (colour, marker) in STYLES.items():
            line = [point for point in points if (point.n, point.encoder) == (n, encoder)]
            areas = [measure(point).area for point in line]
            rates = [measure(point).coded_mbps for point in line]
            panel.plot(areas, rates, color=colour, marker=marker, label=encoder)
            if encoder == "lanes":
                for point, area, rate in zip(line, areas, rates, strict=True):
                    panel.annotate(
                        f"P = {point.p}",
                        (area, rate),
                        xytext=(7, -9),
                        textcoords="offset points",
                        color=colour,
                        fontsize=8,
                    )
        panel.set(title=f"N = {n}", xlabel="Logic cells + 240 for each block RAM", yscale="log")
        panel.set_xlim(left=0)
        panel.yaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))
        panel.yaxis.set_minor_formatter(NullFormatter())
        panel.grid(which="both", alpha=0.25)
    panels[0].set_ylabel("Coded Mb/s on iCE40 HX8K")
    panels[0].legend(loc="lower right")
    with matplotlib.rc_context({"svg.hashsalt": "polargen", "svg.fonttype": "none"}):
        figure.savefig(file, metadata={"Date": None, "Creator": None})
