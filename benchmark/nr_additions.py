"""Measures what scrambling, the MIB and the sidelink add to the 5G NR chain."""

from .checks import Check, report
from .hardware import PAGE, frequency
from .measure import measure, simulated
from .nr import Frame, wide_target
from .pages import fill, table
from .points import Point

DOWNLINK = Point("dci, mib; scrambled", 512, 32, "ecp5")
EVERYTHING = Point("all seven channels; scrambled", 1024, 32, "ecp5")
# At each width, the builds that are compared with the one for DCI alone.
ADDITIONS = {
    2: ["dci; scrambled", "dci, mib"],
    8: ["dci; scrambled", "dci, mib", "dci, psbch", "dci, sci1", "dci, sci2"],
    32: ["dci; scrambled"],
}
FRAMES = [
    Frame("dci", 40, 108),
    Frame("mib", 24, 864),
    Frame("psbch", 32, 1782),
    Frame("sci1", 30, 540),
    Frame("sci2", 35, 288),
]


def build_row(point: Point) -> list[object]:
    got, plain = measure(point), measure(Point("dci", 512, point.p, "ecp5", seeds=1))
    size = [got.cells, f"{got.cells - plain.cells:+}", got.flip_flops, got.block_rams]
    return [point.p, point.kind, *size, frequency(point)]


def speed(frame: Frame) -> tuple[float, float]:
    """The cycles per frame, with a change of code on every frame, and the latency."""
    got = simulated(*EVERYTHING.options(), *frame.options())
    return got["clocks_per_frame_alternating"], got["latency"]


def run() -> bool:
    builds = [
        Point(kind, 512, p, "ecp5", seeds=1)
        for p, kinds in ADDITIONS.items()
        for kind in ["dci", *kinds]
    ]
    least_mhz = Check(f"{DOWNLINK}: MHz", measure(DOWNLINK).mhz, 150)
    header = ["P", "Channels", "Cells", "Added", "Flip-flops", "Block RAMs", "MHz"]
    fill(PAGE, "nr-additions", table(header, map(build_row, [*builds, DOWNLINK])))

    rows = [[*frame.cells(), *(f"{figure:.0f}" for figure in speed(frame))] for frame in FRAMES]
    header = ["Channel", "A", "E", "N", "Cycles per frame", "Latency"]
    fill(PAGE, "nr-scrambled", table(header, rows))
    worst = max(speed(frame)[0] / wide_target(frame, EVERYTHING.p) for frame in FRAMES)
    cycles = Check("scrambled: cycles per frame / their target, at worst", worst, 1, at_most=True)
    return report([least_mhz, cycles])
