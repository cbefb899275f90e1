"""The limits on area and speed, and whether the encoder keeps them."""

from .measure import measure, simulated
from .pages import Check
from .points import LINK, LINK_STEPS, TERABIT, UNROLLED, Point

# Each point with its greatest area, in cells where there is no other, and its least clock.
SIZES = [
    (Point("packed", 1024, 2), 1000, 180),
    (Point("lanes", 1024, 32), 1750, 170),
    (Point("packed", 1024, 32), 2400, 160),
    (Point("lanes", 16384, 32), 4800, 150),
    (Point("packed, ascending", 1024, 8), 1492, 185),
    (Point("packed, ascending", 1024, 32), 2964, 185),
    (LINK, 3900, 150),
    (UNROLLED, 7200, 260),
]
WIDE = Point("lanes", 1024, 256, "ecp5")
# Each point with its least ratio to the baseline.
RATIOS = [
    (Point("lanes", 1024, 32), 1.4),
    (Point("lanes", 16384, 32), 1.66),
    (WIDE, 1.1),
    (Point("lanes", 1024, 256, "xilinx"), 1.07),
]


def ratio(point: Point) -> float:
    """Throughput for area, as a multiple of the two-pass baseline's."""
    baseline = Point("two-pass", point.n, point.p, point.target)
    return measure(point).efficiency / measure(baseline).efficiency


def checks() -> list[Check]:
    found = []
    for point, area, mhz in SIZES:
        got = measure(point)
        found.append(Check(f"{point}: area", got.area or got.cells, area, at_most=True))
        found.append(Check(f"{point}: MHz", got.mhz, mhz))
    found.append(Check(f"{WIDE}: MHz", measure(WIDE).mhz, 230))
    for point, least in RATIOS:
        figure = "over two-pass" if measure(point).mhz else "cells of two-pass over ours"
        found.append(Check(f"{point}: {figure}", ratio(point), least))
    for point in (Point("lanes", 1024, 1), Point("lanes", 16384, 32), WIDE):
        limit = 2 * (point.p.bit_length() - 1) + 12
        (latency,) = simulated(point.options(), "latency")
        found.append(Check(f"{point}: latency", latency, limit, at_most=True))
    # The beats of these two links are fewer than the rows of their mother code, or as many.
    for point in list(LINK_STEPS.values())[-2:]:
        (clocks,), limit = simulated(point.options(), "clocks a frame"), point.n // point.p + 2
        found.append(Check(f"{point}: clocks a frame", clocks, limit, at_most=True))
    return found


def long_checks() -> list[Check]:
    return [Check(f"{TERABIT}: coded Gb/s", measure(TERABIT).coded_mbps / 1000, 1000)]
