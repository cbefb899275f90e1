"""The targets for area and speed, and whether the encoder meets them."""

from dataclasses import dataclass

from .measure import Point, latency, measure

# Each point with its greatest area and its least clock.
ICE40 = [
    (Point("lanes", 1024, 2, "packed"), 1000, 180),
    (Point("lanes", 1024, 32), 1750, 170),
    (Point("lanes", 1024, 32, "packed"), 2400, 160),
    (Point("lanes", 16384, 32), 4800, 150),
]
# Each N with the least ratio to the baseline's throughput for area, at P = 32.
RATIOS = [(1024, 1.5), (16384, 1.7)]
ECP5 = Point("lanes", 1024, 256, target="ecp5")


@dataclass(frozen=True)
class Check:
    subject: str
    value: float
    limit: float
    at_most: bool

    @property
    def met(self) -> bool:
        return self.value <= self.limit if self.at_most else self.value >= self.limit


def ratio(n: int, p: int) -> float:
    """Throughput for area, as a multiple of the two-pass baseline's."""
    return measure(Point("lanes", n, p)).efficiency / measure(Point("two-pass", n, p)).efficiency


def checks() -> list[Check]:
    def name(point: Point) -> str:
        return f"N = {point.n}, P = {point.p}, {point.input}"

    found = []
    for point, area, mhz in ICE40:
        found.append(Check(f"{name(point)}: area", measure(point).area, area, at_most=True))
        found.append(Check(f"{name(point)}: MHz", measure(point).mhz, mhz, at_most=False))
    for n, least in RATIOS:
        subject = f"N = {n}, P = 32: throughput for area, over the baseline's"
        found.append(Check(subject, ratio(n, 32), least, at_most=False))
    found.append(Check(f"{name(ECP5)}: MHz on ECP5", measure(ECP5).mhz, 230, at_most=False))
    for point in (Point("lanes", 1024, 1), Point("lanes", 16384, 32), ECP5):
        limit = 2 * (point.p.bit_length() - 1) + 12
        found.append(Check(f"{name(point)}: latency", latency(point), limit, at_most=True))
    return found
