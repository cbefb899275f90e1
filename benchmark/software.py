"""Speed and memory of `encode`, `prove` and `ber`, in a release build on an idle machine."""

import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from .checks import Check, report, rounded
from .measure import CACHE
from .pages import fill, table

# The limits on the speed of `encode` and `ber` are ratios to the speed of this commit.
BASELINE_COMMIT = "25155f4"


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    # The peak of the largest process.
    megabytes: float


def timed(*command: str) -> Usage:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Usage(time.perf_counter() - start, cpu_seconds, usage.ru_maxrss / 1024)


def build_baseline() -> str:
    """Builds the baseline commit, and returns the path of its binary."""
    folder = CACHE / BASELINE_COMMIT
    folder.mkdir(parents=True, exist_ok=True)
    archive = subprocess.run(["git", "archive", BASELINE_COMMIT], capture_output=True, check=True)
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    build = "cargo build --quiet --locked --release --no-default-features --target-dir target"
    subprocess.run(build.split(), cwd=folder, check=True)
    return str(folder / "target/release/polargen")


def encode_args(folder: str, frames: int, form: str) -> list[str]:
    """Writes a file of random messages for (1024, 512), and gives the arguments that encode it."""
    messages = Path(folder, f"{form}-{frames}")
    with messages.open("wb") as file:
        for _ in range(frames):
            bits = random.getrandbits(512)
            file.write(f"{bits:0512b}\n".encode() if form == "text" else bits.to_bytes(64))
    return ["encode", "--n", "1024", "--messages", str(messages), "--format", form]


def ber_args(frames: int, list_size: int) -> list[str]:
    return f"ber --n 1024 --snr 2.5 --list {list_size} --frames {frames} --errors {frames}".split()


def fastest_cpu_seconds(binaries: list[str], args: list[str]) -> list[float]:
    """The best of three runs of each binary. They take turns, so that both meet the same load."""
    rounds = [[timed(binary, *args).cpu_seconds for binary in binaries] for _ in range(3)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def run() -> bool:
    binary, baseline = os.environ["POLARGEN"], build_baseline()
    rows, relative = [], []
    with tempfile.TemporaryDirectory() as folder:
        long_file = encode_args(folder, 2_000_000, "bytes")
        # Each job with its unit, how many of those it does, and its least ratio to the baseline.
        jobs = [
            ("`encode --format bytes`", long_file, "coded Mb", 2048, 2),
            ("`encode` with text", encode_args(folder, 200_000, "text"), "coded Mb", 204.8, 8),
            ("`ber --snr 2.5`", ber_args(100_000, 1), "frames", 100_000, 4),
            ("`ber --snr 2.5 --list 8`", ber_args(10_000, 8), "frames", 10_000, 2),
        ]
        for name, args, unit, work, least in jobs:
            ours, theirs = fastest_cpu_seconds([binary, baseline], args)
            rows.append([f"{name}: {unit} per second of CPU time", rounded(work / ours)])
            relative.append(Check(f"{name}: times {BASELINE_COMMIT}'s speed", theirs / ours, least))
        short_file = encode_args(folder, 20_000, "bytes")
        growth = timed(binary, *long_file).megabytes - timed(binary, *short_file).megabytes

    absolute = [Check("`encode`: extra MB for 100 times the frames", growth, 1, at_most=True)]
    for n, most_seconds in ((4096, 60), (16384, 300)):
        command = f"prove --n {n} --parallel 32"
        usage = timed(binary, *command.split())
        absolute.append(Check(f"`{command}`: seconds", usage.seconds, most_seconds, at_most=True))
        absolute.append(Check(f"`{command}`: MB", usage.megabytes, 4096, at_most=True))

    rows += [[check.subject, rounded(check.value)] for check in absolute]
    fill("docs/benchmark.md", "software", table(["Figure", "Measured"], rows))
    return report(relative + absolute)
