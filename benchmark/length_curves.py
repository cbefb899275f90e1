"""Plots the error rates of shortening against those of puncturing, at a low and a high rate."""

import itertools
import json
import math

from matplotlib.figure import Figure

from .measure import ROOT, polargen
from .pages import fill, table
from .plot import save

E = 640
TARGET_FER = 1e-3
STEP_DB = 0.25
# Each K, with the Eb/N0 at which its curves start and the one that its codes are designed for.
RATES = {160: (1.0, 3.0), 480: (2.5, 4.5)}
METHODS = {
    "Shortened": (f"--shorten-to {E}", "#0072b2", "-"),
    "Shortened, bit-reversed": (f"--shorten-to {E} --codeword-order bit-reversed", "#0072b2", "--"),
    "Punctured": (f"--puncture-to {E}", "#d55e00", "-"),
    "Punctured, bit-reversed": (
        f"--puncture-to {E} --codeword-order bit-reversed",
        "#d55e00",
        "--",
    ),
}

Curve = list[tuple[float, float]]


def simulate(options: str, snr: float) -> Curve:
    """Eb/N0 and FER, up to the first point below the target."""
    curve: Curve = []
    while not curve or curve[-1][1] >= TARGET_FER:
        command = f"ber --json --errors 400 --frames 5000000 --snr {snr} {options}"
        curve.append((snr, json.loads(polargen(*command.split()))["points"][0]["fer"]))
        snr += STEP_DB
    return curve


def snr_at_target(curve: Curve) -> float:
    (snr, above), (_, below) = curve[-2:]
    return snr + STEP_DB * math.log(above / TARGET_FER) / math.log(above / below)


def draw(page: str) -> None:
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    panels = dict(zip(RATES, figure.subplots(1, len(RATES), sharey=True), strict=True))
    needed: dict[str, list[str]] = {name: [] for name in METHODS}
    for (k, (first, design)), name in itertools.product(RATES.items(), METHODS):
        options, colour, line = METHODS[name]
        curve = simulate(f"{options} --k {k} --design-snr {design}", first)
        needed[name].append(f"{snr_at_target(curve):.2f}")
        panels[k].plot(*zip(*curve, strict=True), line, color=colour, marker=".", label=name)
    for k, panel in panels.items():
        panel.set(yscale="log", xlabel="Eb/N0 in dB", title=f"({E}, {k}), rate {k / E:g}")
        panel.grid(which="both", alpha=0.25)
        panel.legend()
    figure.supylabel("Frame error rate", fontsize="medium")
    save(figure, ROOT / "docs" / "img" / "shortening-puncturing.svg")
    header = ["Method", *(f"Eb/N0 in dB at rate {k / E:g}" for k in RATES)]
    fill(page, "lengths", table(header, ([name, *snrs] for name, snrs in needed.items())))
