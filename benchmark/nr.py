"""Measures the area, clock frequency and cycles per frame of the 5G NR chain."""

import json
from dataclasses import dataclass

from .checks import Check, report
from .hardware import PAGE, frequency
from .measure import measure, polargen, simulated
from .pages import fill, table
from .points import NR_BUILDS, Point

# Builds with their minimum frequency in MHz. Each must also fit its device, or `synth` fails.
MINIMUM_MHZ = [
    (Point("dci, pbch, uci", 1024, 2), 100),
    (Point("dci, pbch, uci", 1024, 2, "ecp5"), 150),
]
FRAMES = [
    ("pbch", 32, 864),
    *(("dci", 40, 108 << level) for level in range(5)),
    ("uci", 12, 208),
    ("uci", 500, 1024),
    ("uci", 1706, 16385),
]


@dataclass(frozen=True)
class Speed:
    """The cycle counts that `sim` measures in the build with all three 5G channels."""

    repeated: float
    changed: float
    latency: float


def frame_options(channel: str, a: int, e: int) -> list[str]:
    return f"--channel {channel} --a {a} --e {e}".split()


def speed(p: int, frame: list[str]) -> Speed:
    options = [*Point("dci, pbch, uci", 1024, p).options(), *frame]
    got = simulated(*options)
    return Speed(got["clocks_per_frame"], got["clocks_per_frame_alternating"], got["latency"])


def build_row(point: Point) -> list[object]:
    got = measure(point)
    size = [got.cells, got.flip_flops, got.block_rams, got.area or ""]
    return [got.device_name, point.kind, point.p, *size, frequency(point)]


def run() -> bool:
    checks = [Check(f"{point}: MHz", measure(point).mhz, least) for point, least in MINIMUM_MHZ]
    rows, budget_shares, change_costs = [], [], []
    for channel, a, e in FRAMES:
        frame = frame_options(channel, a, e)
        code = json.loads(polargen("info", "--json", "--nr", channel, *frame))
        budget = code["blocks"] * (1.25 * max(code["n"], code["block_e"]) + 64)
        speeds = [speed(p, frame) for p in (1, 2)]
        budget_shares += [got.repeated / budget for got in speeds]
        change_costs += [got.changed - got.repeated for got in speeds]
        figures = [f"{x:.0f}" for got in speeds for x in (got.repeated, got.changed, got.latency)]
        rows.append([channel, a, e, code["n"], *figures])
    checks += [
        Check(
            "Cycles per code block divided by 1.25·max(N, E) + 64, at worst",
            max(budget_shares),
            1,
            at_most=True,
        ),
        Check("Extra cycles for a change of code, at worst", max(change_costs), 1200, at_most=True),
    ]

    header = ["Device", "Channels", "P", "Cells", "Flip-flops", "Block RAMs", "Area", "MHz"]
    fill(PAGE, "nr-builds", table(header, map(build_row, NR_BUILDS)))
    fill("README.md", "nr-builds", table(header, (build_row(point) for point, _ in MINIMUM_MHZ)))
    figures = [f"P = {p}: {name}" for p in (1, 2) for name in ("repeated", "changed", "latency")]
    fill(PAGE, "nr-frames", table(["Channel", "A", "E", "N", *figures], rows))
    return report(checks)
