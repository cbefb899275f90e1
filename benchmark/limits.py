"""The limits on area and speed, which guard against regressions."""

from .checks import Check
from .measure import measure, simulated
from .points import (
    FOUR_RATES,
    LATENCY_POINTS,
    LINK,
    LINK_POINTS,
    MODEM,
    RATTLEGRAM,
    TERABIT,
    UNROLLED,
    WIDE_ECP5,
    Point,
)

# An encoder with its maximum area, if it has one, and its minimum frequency in MHz. On the ECP5,
# which has no figure for area, the limit is on cells.
Limit = tuple[Point, int | None, int]

AREA_AND_MHZ: list[Limit] = [
    (Point("packed", 1024, 2), 1000, 180),
    (Point("lanes", 1024, 32), 1750, 170),
    (Point("packed", 1024, 32), 2400, 160),
    (Point("lanes", 16384, 32), 4800, 150),
    (Point("packed, ascending", 1024, 8), 1492, 185),
    (Point("packed, ascending", 1024, 32), 2964, 185),
    (LINK, 3900, 150),
    (FOUR_RATES, 4400, 175),
    (Point("packed, ascending", 16384, 32), 7100, 170),
    (Point("lanes", 16384, 32, "ecp5"), 1300, 180),
    (Point("packed, ascending", 1024, 128, "ecp5", seeds=1), 4600, 220),
    (WIDE_ECP5, None, 230),
    (UNROLLED, 7200, 260),
]
DEPLOYED: list[Limit] = [(RATTLEGRAM, 3400, 175), (MODEM, 2800, 175)]
# Each encoder with the minimum of its `ratio` to the two-pass encoder.
RATIOS = [
    (Point("lanes", 1024, 32), 1.4),
    (Point("lanes", 16384, 32), 1.66),
    (WIDE_ECP5, 1.1),
    (Point("lanes", 1024, 256, "xilinx"), 1.07),
]


def ratio(point: Point) -> float:
    """Throughput per area, as a multiple of that of the two-pass encoder."""
    baseline = Point("two-pass", point.n, point.p, point.target)
    return measure(point).efficiency / measure(baseline).efficiency


def area_and_mhz_checks(limits: list[Limit]) -> list[Check]:
    found = []
    for point, area, mhz in limits:
        got = measure(point)
        if area:
            found.append(Check(f"{point}: area", got.area or got.cells, area, at_most=True))
        found.append(Check(f"{point}: MHz", got.mhz, mhz))
    return found


def checks() -> list[Check]:
    found = area_and_mhz_checks(AREA_AND_MHZ)
    for point, least in RATIOS:
        figure = "ratio to two-pass" if measure(point).mhz else "cells of two-pass divided by ours"
        found.append(Check(f"{point}: {figure}", ratio(point), least))
    for point in LATENCY_POINTS:
        limit = 2 * (point.p.bit_length() - 1) + 12
        latency = simulated(*point.options())["latency"]
        found.append(Check(f"{point}: latency", latency, limit, at_most=True))
    # These links have no more beats than their mother code has rows, so the core sets the rate.
    for point in LINK_POINTS:
        cycles, limit = simulated(*point.options())["clocks_per_frame"], point.n // point.p + 2
        found.append(Check(f"{point}: cycles per frame", cycles, limit, at_most=True))
    return found


def deployed_checks() -> list[Check]:
    return area_and_mhz_checks(DEPLOYED)


def long_checks() -> list[Check]:
    return [Check(f"{TERABIT}: coded Gb/s", measure(TERABIT).coded_mbps / 1000, 1000)]
