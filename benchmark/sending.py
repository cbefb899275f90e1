"""Measures what the codeword order, puncturing and patterns cost, and rewrites their tables."""

import math
import random

from . import length_curves
from .checks import Check, report
from .hardware import frequency
from .measure import measure, simulated
from .pages import fill, table
from .points import PATTERNS, Point

PAGE = "docs/sending.md"
N = 1024
WIDTHS = (8, 32)
ASCENDING, BIT_REVERSED = "packed, ascending", "bit-reversed"
ON_ECP5 = [
    ASCENDING,
    BIT_REVERSED,
    "punctured to 700",
    "bit-reversed, punctured to 700",
    "random permutation",
    "circular buffer, 1000 to 2500",
]
BUILDS = [
    *(Point(kind, N, p, "ecp5") for p in WIDTHS for kind in ON_ECP5),
    Point("a tenth repeated at random", N, 32, "ecp5"),
    Point("bit-reversed, three lengths", N, 32, "ecp5"),
    Point(BIT_REVERSED, N, 8),
]
# Each encoder whose cycles are measured, with the bits that it sends and the width of its output.
TIMED = [
    (Point(BIT_REVERSED, N, 8, "ecp5"), N, 8),
    (Point(BIT_REVERSED, N, 32, "ecp5"), N, 32),
    (Point(BIT_REVERSED, N, 128, "ecp5"), N, 128),
    (Point("punctured to 700", N, 32, "ecp5"), 700, 32),
    (Point("bit-reversed, punctured to 700", N, 32, "ecp5"), 700, 32),
    (Point("bit-reversed, punctured to 700; 8-bit streams", N, 32, "ecp5"), 700, 8),
    (Point("random permutation", N, 32, "ecp5"), N, 32),
    (Point("circular buffer, 1000 to 2500", N, 32, "ecp5"), 2500, 32),
    (Point("interleaved circular buffer, 1000 to 2500", N, 32, "ecp5"), 2500, 32),
]
# These have repeats that are no circular buffer, so they have no limit.
UNLIMITED = [
    (Point("each bit twice", N, 32, "ecp5"), 2 * N, 32),
    (Point("a tenth repeated at random", N, 32, "ecp5"), N + N // 10, 32),
]


def write_patterns() -> None:
    rng = random.Random(1)
    shuffled, lap = rng.sample(range(N), N), rng.sample(range(1000), 1000)
    repeated = shuffled + rng.sample(range(N), N // 10)
    rng.shuffle(repeated)
    patterns = {
        "random": shuffled,
        "circular": [place % 1000 for place in range(2500)],
        "interleaved": [lap[place % 1000] for place in range(2500)],
        "twice": [place // 2 for place in range(2 * N)],
        "repeats": repeated,
    }
    PATTERNS.mkdir(parents=True, exist_ok=True)
    for name, positions in patterns.items():
        (PATTERNS / f"{name}.txt").write_text("".join(f"{position}\n" for position in positions))


def least_cycles(point: Point, bits: int, width: int) -> int:
    """No input here has more beats than its output, so the rows or the output set the rate."""
    return max(point.n // point.p, math.ceil(bits / point.p), math.ceil(bits / width))


def cycles(point: Point) -> float:
    return simulated(*point.options())["clocks_per_frame"]


def checks() -> list[Check]:
    found = []
    for p in WIDTHS:
        plain, point = (Point(kind, N, p, "ecp5") for kind in (ASCENDING, BIT_REVERSED))
        got, limit = measure(point), 2 * measure(plain).cells
        found.append(Check(f"{point}: cells", got.cells, limit, at_most=True))
        found.append(Check(f"{point}: MHz", got.mhz, 200))
    for point, bits, width in TIMED:
        limit = least_cycles(point, bits, width) + 2
        found.append(Check(f"{point}: cycles per frame", cycles(point), limit, at_most=True))
    return found


def area_row(point: Point) -> list[object]:
    got = measure(point)
    return [got.device_name, point.p, point.kind, got.cells, got.block_rams, frequency(point)]


def cycles_row(point: Point, bits: int, width: int) -> list[object]:
    latency = simulated(*point.options())["latency"]
    least = least_cycles(point, bits, width)
    return [point.p, point.kind, bits, least, f"{cycles(point):g}", f"{latency:g}"]


def run() -> bool:
    write_patterns()
    all_met = report(checks())
    header = ["Device", "P", "What is sent", "Cells", "Block RAMs", "MHz"]
    fill(PAGE, "area", table(header, map(area_row, BUILDS)))
    header = ["P", "What is sent", "Bits", "Fewest cycles possible", "Cycles per frame", "Latency"]
    fill(PAGE, "cycles", table(header, (cycles_row(*timed) for timed in TIMED + UNLIMITED)))
    length_curves.draw(PAGE)
    return all_met
