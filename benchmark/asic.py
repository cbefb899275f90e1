"""Compares the cores in standard cells, where every stored bit is a flip-flop."""

import json

from .checks import Check, report
from .hardware import PAGE
from .measure import synthesized
from .pages import fill, table
from .points import Point

KINDS = ("lanes", "non-systematic", "two-pass")
SIZES = [(1024, 2), (1024, 32), (16384, 32)]
# The two-pass encoder must have at least this many times the gates of ours.
LEAST_RATIO = 1.4


def gates(point: Point) -> int:
    return int(json.loads(synthesized(point))["gate_equivalents"])


def ratio(n: int, p: int) -> float:
    return gates(Point("two-pass", n, p, "asic")) / gates(Point("lanes", n, p, "asic"))


def row(point: Point) -> list[object]:
    got = json.loads(synthesized(point))
    size = [got["flip_flops"], got["gate_equivalents"]]
    saving = f"{ratio(point.n, point.p):.2f}" if point.kind == "lanes" else ""
    return [point.n, point.p, point.kind, *size, f"{got['mhz']:.0f}", saving]


def run() -> bool:
    points = [Point(kind, n, p, "asic") for n, p in SIZES for kind in KINDS]
    header = [
        "N",
        "P",
        "Encoder",
        "Flip-flops",
        "NAND2 equivalents",
        "MHz",
        "Two-pass gates / ours",
    ]
    fill(PAGE, "asic", table(header, map(row, points)))
    subject = "asic, N = {}, P = {}: gates of two-pass divided by ours"
    return report([Check(subject.format(n, p), ratio(n, p), LEAST_RATIO) for n, p in SIZES])
