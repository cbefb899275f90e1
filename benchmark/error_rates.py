"""Runs `ber` on the codes of five published curves, and plots our points over those curves."""

import csv
import itertools
import json
import math
import os
import sys
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from .measure import ROOT, polargen
from .pages import fill, table
from .plot import save

CREDIT = "Published curves: aff3ct/error_rate_references 021a9e0, from the AFF3CT project"
LOWEST_FER = 1e-3
# A point agrees with the published one if it is within either of these tolerances.
DEVIATIONS, TOLERANCE_DB = 2.58, 0.1


@dataclass(frozen=True)
class Curve:
    file: str
    title: str
    options: str
    errors: int
    # The message bits divided by K, if the information set is designed for the noise of each
    # point. None if the set is fixed.
    message_share: float | None


CURVES = [
    Curve(
        "n1024-k512-nr5g-sc", "(1024, 512), `nr5g`, SC", "--n 1024 --construction nr5g", 500, None
    ),
    Curve("n128-k96-ga-sc", "(128, 96), SC", "--n 128 --k 96", 500, 1),
    Curve(
        "n128-k96-ga-sc-nonsys",
        "(128, 96), non-systematic, SC",
        "--n 128 --k 96 --non-systematic",
        500,
        1,
    ),
    Curve(
        "e320-k160-ga-crc24-list32",
        "(320, 160), CRC 24, L = 32",
        "--shorten-to 320 --k 160 --crc crc24a --list 32",
        150,
        136 / 160,
    ),
    Curve(
        "n2048-k1056-ga-crc32-list8",
        "(2048, 1056), CRC 32, L = 8",
        "--n 2048 --k 1056 --crc crc32 --list 8",
        150,
        1024 / 1056,
    ),
]

Row = dict[str, float]


def published(curve: Curve) -> list[Row]:
    path = Path(os.environ["POLARGEN_REFERENCE_DATA"], "error-rates", f"{curve.file}.csv")
    with path.open() as file:
        return [{key: float(text) for key, text in row.items()} for row in csv.DictReader(file)]


def simulate(curve: Curve, snr: float) -> Row:
    options = f"ber --json --snr {snr} --errors {curve.errors} --frames 10000000 {curve.options}"
    if curve.message_share:
        options += f" --design-snr {snr + 10 * math.log10(curve.message_share)}"
    point: Row = json.loads(polargen(*options.split()))["points"][0]
    return point


def deviations(ours: Row, theirs: Row) -> float:
    """The difference between two FERs, in standard deviations of that difference."""
    both = (ours["frame_errors"] + theirs["frame_errors"]) / (ours["frames"] + theirs["frames"])
    variance = both * (1 - both) * (1 / ours["frames"] + 1 / theirs["frames"])
    return abs(ours["fer"] - theirs["frame_errors"] / theirs["frames"]) / (math.sqrt(variance) or 1)


def shift_db(ours: Row, curve: list[Row]) -> float:
    """Our Eb/N0 minus the Eb/N0 at which the published curve reaches the same FER."""
    shifts = []
    for left, right in itertools.pairwise(curve):
        if left["fer"] >= ours["fer"] > right["fer"]:
            share = math.log(left["fer"] / ours["fer"]) / math.log(left["fer"] / right["fer"])
            shifts.append(
                ours["ebn0_db"] - left["ebn0_db"] - share * (right["ebn0_db"] - left["ebn0_db"])
            )
    return min(shifts, key=abs, default=math.inf)


def main() -> None:
    figure = Figure(figsize=(12, 7), layout="constrained")
    figure.supxlabel(CREDIT, fontsize=9)
    rows, misses = [], 0
    for number, curve in enumerate(CURVES):
        whole = published(curve)
        theirs = whole[: 1 + sum(row["fer"] > LOWEST_FER for row in whole)]
        ours = [simulate(curve, row["ebn0_db"]) for row in theirs]
        pairs = zip(ours, theirs, strict=True)
        outliers = [point for point, row in pairs if deviations(point, row) > DEVIATIONS]
        missed = sum(abs(shift_db(point, whole)) > TOLERANCE_DB for point in outliers)
        shifts = [shift_db(point, whole) for point in ours if point["fer"] < 0.1]
        span = f"{min(shifts):+.2f} to {max(shifts):+.2f}"
        rows.append(
            [
                curve.title,
                len(ours),
                len(ours) - len(outliers),
                len(outliers) - missed,
                missed,
                span,
            ]
        )
        print(*rows[-1], flush=True)
        misses += missed

        panel = figure.add_subplot(2, 3, number + 1, yscale="log", xlabel="Eb/N0 in dB")
        snrs = [row["ebn0_db"] for row in theirs]
        for key, colour in (("fer", "#0072b2"), ("ber", "#d55e00")):
            panel.plot(
                snrs, [row[key] for row in theirs], color=colour, label=f"{key.upper()}, published"
            )
            panel.plot(
                snrs, [row[key] for row in ours], "o", color=colour, mfc="none", label="polargen"
            )
        panel.set_title(curve.title.replace("`", ""))
        panel.grid(which="both", alpha=0.25)
    figure.legend(*panel.get_legend_handles_labels(), loc=(0.76, 0.2))
    save(figure, ROOT / "docs" / "img" / "error-rates.svg")

    header = [
        "Code and decoder",
        "Points",
        "Within statistical error",
        "Otherwise within 0.1 dB",
        "Neither",
    ]
    fill(
        "docs/error-rates.md",
        "published",
        table([*header, "Shift in dB, below a FER of 0.1"], rows),
    )
    if misses:
        sys.exit("at least one point disagrees with its published curve")


if __name__ == "__main__":
    main()
