"""Measures the area, clock frequency and cycles per frame of the 5G NR chain."""

import itertools
import json
import math
from dataclasses import dataclass

from .checks import Check, report
from .dci_mix import cycles_per_dci
from .hardware import PAGE, frequency
from .measure import measure, polargen, simulated
from .pages import fill, table
from .points import NR_BUILDS, NR_WIDTHS, Point

# Builds with their minimum frequency in MHz and any limit on cells. Each must also fit its device,
# or `synth` fails.
LIMITS = [
    (Point("dci, pbch, uci", 1024, 2), 100, None),
    (Point("dci, pbch, uci", 1024, 8), 100, None),
    (Point("dci, pbch, uci", 1024, 2, "ecp5"), 150, None),
    (Point("dci, pbch, uci", 1024, 32, "ecp5"), 140, 12000),
    (Point("dci, pbch", 512, 32, "ecp5"), 150, 7500),
]
SLOT_MICROSECONDS = 125
NARROW, WIDE = (1, 2), (4, 8, 16, 32)
FRAMES = [
    ("pbch", 32, 864),
    *(("dci", 40, 108 << level) for level in range(5)),
    ("uci", 12, 208),
    ("uci", 500, 1024),
    ("uci", 1706, 16385),
]


@dataclass(frozen=True)
class Frame:
    channel: str
    a: int
    e: int

    def options(self) -> list[str]:
        return f"--channel {self.channel} --a {self.a} --e {self.e}".split()

    def size(self, key: str) -> int:
        """A number that `info` gives for the frame's code."""
        return int(
            json.loads(polargen("info", "--json", "--nr", self.channel, *self.options()))[key]
        )

    def cells(self) -> list[object]:
        return [self.channel, self.a, self.e, self.size("n")]

    def longer_side(self) -> int:
        """M, the greater of N and E for one code block."""
        return max(self.size("n"), self.size("block_e"))


@dataclass(frozen=True)
class Speed:
    """The cycle counts that `sim` measures in the build with all three 5G channels."""

    repeated: float
    changed: float
    latency: float


def speed(p: int, frame: Frame) -> Speed:
    got = simulated(*Point("dci, pbch, uci", 1024, p).options(), *frame.options())
    return Speed(got["clocks_per_frame"], got["clocks_per_frame_alternating"], got["latency"])


def build_checks() -> list[Check]:
    checks = []
    for point, least_mhz, most_cells in LIMITS:
        checks.append(Check(f"{point}: MHz", measure(point).mhz, least_mhz))
        if most_cells:
            checks.append(Check(f"{point}: cells", measure(point).cells, most_cells, at_most=True))
    return checks


def narrow_checks(frames: list[Frame]) -> list[Check]:
    shares, change_costs = [], []
    for frame, p in itertools.product(frames, NARROW):
        got = speed(p, frame)
        shares.append(got.repeated / frame.size("blocks") / (1.25 * frame.longer_side() + 64))
        change_costs.append(got.changed - got.repeated)
    return [
        Check(
            "P ≤ 2: cycles per code block / (1.25·M + 64), at worst", max(shares), 1, at_most=True
        ),
        Check(
            "P ≤ 2: extra cycles for a change of code, at worst",
            max(change_costs),
            1200,
            at_most=True,
        ),
    ]


def wide_target(frame: Frame, p: int) -> float:
    """The most cycles that a code block may take from P = 4 up."""
    target = 1.25 * frame.longer_side() / p + 24
    if frame.channel in ("uci", "sci2"):
        target += math.ceil((math.sqrt(8 * frame.size("block_e") + 1) - 1) / 2) / 2
    if frame.channel == "uci" and frame.a < 20:
        target += frame.size("n") / p
    return target


def wide_checks(frames: list[Frame]) -> list[Check]:
    shares, latency_shares = [], []
    for frame, p in itertools.product(frames, WIDE):
        got, n = speed(p, frame), frame.size("n")
        if frame.channel != "uci":
            latency_shares.append(got.latency / (3 * n / p + 96))
        shares.append(got.changed / frame.size("blocks") / wide_target(frame, p))
    return [
        Check(
            "P ≥ 4: cycles per code block / their target, at worst", max(shares), 1, at_most=True
        ),
        Check(
            "P ≥ 4: downlink latency / (3·N/P + 96), at worst", max(latency_shares), 1, at_most=True
        ),
    ]


def build_row(point: Point) -> list[object]:
    got = measure(point)
    size = [got.cells, got.flip_flops, got.block_rams, got.area or ""]
    return [got.device_name, point.kind, point.p, *size, frequency(point)]


def frame_table(frames: list[Frame], widths: tuple[int, ...], figures: list[str]) -> str:
    columns = list(itertools.product(widths, figures))
    header = ["Channel", "A", "E", "N", *(f"P = {p}: {figure}" for p, figure in columns)]
    rows = [
        [*frame.cells(), *(f"{getattr(speed(p, frame), figure):.0f}" for p, figure in columns)]
        for frame in frames
    ]
    return table(header, rows)


def mix_row(point: Point) -> list[object]:
    cycles, mhz = cycles_per_dci(point), measure(point).mhz
    per_slot = math.floor(SLOT_MICROSECONDS * mhz / cycles)
    return [point.p, f"{cycles:.1f}", f"{mhz:.0f}", f"{mhz / cycles:.2f}", per_slot]


def run() -> bool:
    frames = [Frame(*frame) for frame in FRAMES]
    header = ["Device", "Channels", "P", "Cells", "Flip-flops", "Block RAMs", "Area", "MHz"]
    fill(PAGE, "nr-builds", table(header, map(build_row, NR_BUILDS)))
    fill("README.md", "nr-builds", table(header, (build_row(limit[0]) for limit in LIMITS)))
    fill(PAGE, "nr-narrow", frame_table(frames, NARROW, ["repeated", "changed", "latency"]))
    fill(PAGE, "nr-wide", frame_table(frames, WIDE, ["changed", "latency"]))
    header = ["P", "Cycles per DCI", "MHz", "Million DCIs per second", "DCIs per 120 kHz slot"]
    fill(PAGE, "nr-mix", table(header, map(mix_row, NR_WIDTHS)))
    return report([*build_checks(), *narrow_checks(frames), *wide_checks(frames)])
