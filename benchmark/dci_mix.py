"""Measures the cycles per DCI when the size and the aggregation level change on every frame."""

import random
import tempfile
from pathlib import Path

from .measure import ROOT, polargen, run
from .points import Point

FRAMES = 300
CRC_BITS = 24
# An aggregation level of L has L control channel elements of 108 bits each.
LENGTHS = [108 * level for level in (1, 2, 4, 8, 16)]


def control_words() -> list[int]:
    """Each level is equally likely, and so is each size from 20 to 140 bits that it can carry."""
    rng, words = random.Random(1), []
    for _ in range(FRAMES):
        e = rng.choice(LENGTHS)
        a = rng.randint(20, min(140, e - CRC_BITS))
        words.append(rng.getrandbits(16) << 32 | e << 16 | a)
    return words


def cycles_per_dci(point: Point) -> float:
    with tempfile.TemporaryDirectory() as folder:
        polargen("gen", "--out", folder, *point.options())
        Path(folder, "words.txt").write_text("".join(f"{word:016x}\n" for word in control_words()))
        sizes = f"-Pnr_rate_tb.WIDTH={point.p} -Pnr_rate_tb.FRAMES={FRAMES}"
        build = f"iverilog -g2005 -o rate {sizes} -f polar_encoder.f"
        run(*build.split(), str(ROOT / "sim/nr_rate_tb.v"), folder=folder)
        lines = run("vvp", "-n", "rate", folder=folder).splitlines()
    ends = [int(line) for line in lines[:FRAMES]]
    return (ends[-1] - ends[0]) / (FRAMES - 1)
