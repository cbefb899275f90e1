"""The encoders that are measured. Most have the default code at rate 1/2."""

import os
from dataclasses import dataclass
from pathlib import Path

LINKS = f"{os.environ.get('POLARGEN_REFERENCE_DATA')}/links"
RATTLEGRAM_SETS = " ".join(f"--info-set {LINKS}/rattlegram-{k}/info.txt" for k in (680, 1024, 1360))
MODEM_SET = f"--info-set {LINKS}/aicodix-modem-64800/info.txt"
# The benchmark writes its patterns here.
PATTERNS = Path("target/benchmark/patterns")
REVERSED = "--order ascending --codeword-order bit-reversed"

# The options that generate each kind of encoder.
KINDS = {
    "lanes": "--input aligned",
    "non-systematic": "--input aligned --non-systematic",
    "two-pass": "--input aligned --core two-pass",
    "paper": "--input aligned --core paper",
    "packed": "",
    "packed, ascending": "--order ascending",
    "link": "--shorten-to 1000 --k 512 --crc 0x1B2B117 --bus-width 32",
    "unrolled": "--core unrolled",
    "unrolled, no backpressure": "--core unrolled --no-backpressure",
    # The steps that build up the link one option at a time, and the link with four rates.
    "shortened": "--order ascending --shorten-to 1000 --k 512",
    "with a CRC": "--shorten-to 1000 --k 512 --crc 0x1B2B117",
    "four rates": "--shorten-to 1000 --k 280,512,664,856 --crc 0x1B2B117 --bus-width 32",
    # Other orders of sending.
    "bit-reversed": REVERSED,
    "punctured to 700": "--order ascending --puncture-to 700",
    "bit-reversed, punctured to 700": f"{REVERSED} --puncture-to 700",
    "bit-reversed, punctured to 700; 8-bit streams": f"{REVERSED} --puncture-to 700 --bus-width 8",
    "bit-reversed, three lengths": f"{REVERSED} --puncture-to 1000,700,400",
    "random permutation": f"--pattern {PATTERNS}/random.txt",
    "circular buffer, 1000 to 2500": f"--shorten-to 1000 --pattern {PATTERNS}/circular.txt",
    "interleaved circular buffer, 1000 to 2500": (
        f"--shorten-to 1000 --pattern {PATTERNS}/interleaved.txt"
    ),
    "each bit twice": f"--pattern {PATTERNS}/twice.txt",
    "a tenth repeated at random": f"--pattern {PATTERNS}/repeats.txt",
    # The codes of two deployed modems.
    "Rattlegram, three modes": f"{RATTLEGRAM_SETS} --crc 0x105EC76F1 --bus-width 8",
    "aicodix modem": f"{MODEM_SET} --shorten-to 64800 --crc 0x1A833982B --bus-width 32",
    # The 5G NR chain. Its N is the longest code that the selected 5G channels use.
    "dci, pbch, uci": "--nr dci,pbch,uci",
    "dci, pbch, uci; 32-bit streams": "--nr dci,pbch,uci --bus-width 32",
    "dci, pbch": "--nr dci,pbch",
    "dci": "--nr dci",
    "dci; 32-bit streams": "--nr dci --bus-width 32",
    "dci; scrambled": "--nr dci --scramble",
    "dci, mib": "--nr dci,mib",
    "dci, psbch": "--nr dci,psbch",
    "dci, sci1": "--nr dci,sci1",
    "dci, sci2": "--nr dci,sci2",
    "dci, mib; scrambled": "--nr dci,mib --scramble",
    "all seven channels; scrambled": "--nr dci,pbch,uci,mib,psbch,sci1,sci2 --scramble",
}


@dataclass(frozen=True)
class Point:
    """One encoder to measure: its kind, length N, width P, target and number of seeds."""

    kind: str
    n: int
    p: int
    target: str = "ice40"
    seeds: int = 3

    def options(self) -> list[str]:
        length = "" if "--nr" in KINDS[self.kind] else f"--n {self.n}"
        return f"{length} --parallel {self.p} --target {self.target} {KINDS[self.kind]}".split()

    def __str__(self) -> str:
        return f"{self.target}, N = {self.n}, P = {self.p}, {self.kind}"


LINK = Point("link", 1024, 32)
FOUR_RATES = Point("four rates", 1024, 32)
RATTLEGRAM = Point("Rattlegram, three modes", 2048, 8)
MODEM = Point("aicodix modem", 65536, 32, "ecp5")
DEPLOYED = [RATTLEGRAM, MODEM]
WIDE_ECP5 = Point("lanes", 1024, 256, "ecp5")
UNROLLED = Point("unrolled", 1024, 1024, "ecp5")
# These take from five to thirty minutes each, so they are measured only on request.
TERABIT = Point("unrolled, no backpressure", 8192, 8192, "ecp5", seeds=1)
LONG = [
    Point(kind, n, n, "ecp5", seeds=1) for n in (4096, 8192) for kind in ("unrolled", TERABIT.kind)
]

WIDTHS = {1024: (1, 2, 4, 8, 16, 32, 64), 16384: (2, 8, 32)}
SWEEP = [
    Point(kind, n, p)
    for n, widths in WIDTHS.items()
    for p in widths
    for kind in ("lanes", "non-systematic", "two-pass", "paper")
    if kind != "paper" or p <= 2
]
WIDE = [
    Point(kind, 1024, 256, target)
    for target in ("ecp5", "xilinx")
    for kind in ("lanes", "two-pass")
]
FAMILIES = [*WIDE, *(Point("lanes", 16384, 32, target) for target in ("ecp5", "xilinx", "intel"))]

# The settings that users are most likely to pick. The README shows those in HEADLINES.
CHOICES = [
    *(Point(kind, 1024, p) for p in (2, 8, 32) for kind in ("packed", "packed, ascending")),
    LINK,
    Point("packed, ascending", 16384, 32),
    *(Point("packed, ascending", 1024, p, "ecp5", seeds=1) for p in (32, 128)),
    UNROLLED,
]
HEADLINES = [
    *(point for point in CHOICES if point.n == 1024 and point.kind != "packed"),
    MODEM,
    Point("dci, pbch, uci", 1024, 32, "ecp5"),
]
LINK_STEPS = {
    "The pipeline and the framer": Point("packed", 1024, 32),
    "and two buffers, for `--order ascending`": Point("packed, ascending", 1024, 32),
    "and `--shorten-to 1000`": Point("shortened", 1024, 32),
    "and `--crc 0x1B2B117`": Point("with a CRC", 1024, 32),
    "and `--bus-width 32`": LINK,
    "and four rates, `--k 280,512,664,856`": FOUR_RATES,
}
# The encoders whose latency is checked, and the links whose cycles per frame are checked.
LATENCY_POINTS = [Point("lanes", 1024, 1), Point("lanes", 16384, 32), WIDE_ECP5]
LINK_POINTS = [LINK, FOUR_RATES]
NR_WIDTHS = [Point("dci, pbch, uci", 1024, p, "ecp5") for p in (1, 2, 4, 8, 16, 32)]
NR_BUILDS = [
    *(Point("dci, pbch, uci", 1024, p) for p in (1, 2, 4, 8)),
    Point("dci, pbch, uci; 32-bit streams", 1024, 2),
    *(Point("dci", 512, p) for p in (1, 2)),
    Point("dci; 32-bit streams", 512, 2),
    *NR_WIDTHS,
    Point("dci, pbch, uci; 32-bit streams", 1024, 2, "ecp5"),
    Point("dci, pbch, uci; 32-bit streams", 1024, 32, "ecp5"),
    Point("dci", 512, 2, "ecp5"),
    Point("dci, pbch", 512, 32, "ecp5"),
    *(Point("dci, pbch, uci", 1024, p, "xilinx") for p in (2, 32)),
]
