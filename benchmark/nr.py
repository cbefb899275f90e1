"""Area, clock and clocks a frame of the 5G NR chain."""

import json
from dataclasses import dataclass

from .hardware import PAGE, clock
from .measure import measure, polargen, simulated
from .pages import Check, fill, report, table
from .points import NR_BUILDS, Point

# Each build that has a limit on its clock. It must also fit the device, or `synth` fails.
CLOCKS = [(Point("dci, pbch, uci", 1024, 2), 100), (Point("dci, pbch, uci", 1024, 2, "ecp5"), 150)]
FRAMES = [
    ("pbch", 32, 864),
    *(("dci", 40, 108 << level) for level in range(5)),
    ("uci", 12, 208),
    ("uci", 500, 1024),
    ("uci", 1706, 16385),
]


@dataclass(frozen=True)
class Speed:
    """What `sim` measures in the build with all channels."""

    repeated: float
    changed: float
    latency: float


def frame_options(channel: str, a: int, e: int) -> list[str]:
    return f"--channel {channel} --a {a} --e {e}".split()


def speed(p: int, frame: list[str]) -> Speed:
    options = [*Point("dci, pbch, uci", 1024, p).options(), *frame]
    return Speed(*simulated(options, "clocks a frame", "with changes", "latency"))


def build_row(point: Point) -> list[object]:
    got = measure(point)
    size = [got.cells, got.flip_flops, got.block_rams, got.area or ""]
    return [got.device_name, point.kind, point.p, *size, clock(point)]


def run() -> bool:
    checks = [Check(f"{point}: MHz", measure(point).mhz, least) for point, least in CLOCKS]
    rows, shares, costs = [], [], []
    for channel, a, e in FRAMES:
        frame = frame_options(channel, a, e)
        code = json.loads(polargen("info", "--json", "--nr", channel, *frame))
        aim = code["blocks"] * (1.25 * max(code["n"], code["block_e"]) + 64)
        speeds = [speed(p, frame) for p in (1, 2)]
        shares += [got.repeated / aim for got in speeds]
        costs += [got.changed - got.repeated for got in speeds]
        figures = [f"{x:.0f}" for got in speeds for x in (got.repeated, got.changed, got.latency)]
        rows.append([channel, a, e, code["n"], *figures])
    checks += [
        Check("Clocks a block over 1.25·max(N, E) + 64, at worst", max(shares), 1, at_most=True),
        Check("Further clocks for a change, at worst", max(costs), 1200, at_most=True),
    ]

    header = ["Device", "Channels", "P", "Cells", "Flip-flops", "Block RAMs", "Area", "MHz"]
    fill(PAGE, "nr-builds", table(header, map(build_row, NR_BUILDS)))
    fill("README.md", "nr-builds", table(header, (build_row(point) for point, _ in CLOCKS)))
    figures = [f"P = {p}: {name}" for p in (1, 2) for name in ("repeated", "changed", "latency")]
    fill(PAGE, "nr-frames", table(["Channel", "A", "E", "N", *figures], rows))
    return report(PAGE, "nr-limits", checks)
