"""Speed and memory of `encode`, `prove` and `ber`, in a release build on an idle machine."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .checks import Check, report, rounded
from .measure import CACHE, polargen
from .pages import fill, table

# The limits on the speed of `encode` are relative to this commit, whose `encode` reads only text.
BASELINE_COMMIT = "4b25bfa"


def timed(*command: str) -> tuple[float, float]:
    """Runs a command. Returns its seconds, and the peak megabytes of its largest process."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def build_baseline() -> str:
    """Builds the baseline commit, and returns the path of its binary."""
    folder = CACHE / BASELINE_COMMIT
    folder.mkdir(parents=True, exist_ok=True)
    archive = subprocess.run(["git", "archive", BASELINE_COMMIT], capture_output=True, check=True)
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    build = "cargo build --quiet --locked --release --no-default-features --target-dir target"
    subprocess.run(build.split(), cwd=folder, check=True)
    return str(folder / "target/release/polargen")


def encode(binary: str, frames: int, form: str) -> tuple[float, float]:
    """The coded Mb/s and the peak megabytes at (1024, 512), in the fastest of three runs."""
    with tempfile.TemporaryDirectory() as folder:
        messages = Path(folder, "messages")
        with messages.open("wb") as file:
            for _ in range(frames):
                bits = random.getrandbits(512)
                file.write(f"{bits:0512b}\n".encode() if form == "text" else bits.to_bytes(64))
        options = [] if form == "text" else ["--format", form]
        command = [binary, "encode", "--n", "1024", "--messages", str(messages), *options]
        seconds, megabytes = min(timed(*command) for _ in range(3))
    return frames * 1024 / seconds / 1e6, megabytes


def frames_per_second(options: str, frames: int) -> float:
    start = time.perf_counter()
    limits = f"--frames {frames} --errors {frames}"
    result = polargen(*f"ber --json --n 1024 --snr 2 {limits} {options}".split())
    return float(json.loads(result)["points"][0]["frames"]) / (time.perf_counter() - start)


def run() -> bool:
    binary = os.environ["POLARGEN"]
    baseline_rate, _ = encode(build_baseline(), 50_000, "text")
    text_rate, _ = encode(binary, 200_000, "text")
    _, short_run_memory = encode(binary, 20_000, "bytes")
    bytes_rate, long_run_memory = encode(binary, 2_000_000, "bytes")
    growth = long_run_memory - short_run_memory

    # The page shows these two as rates. Their limits are ratios, which hold on any machine.
    rates = [
        ("`encode --format bytes`: coded Mb/s", bytes_rate, 20),
        ("`encode` with text: coded Mb/s", text_rate, 1),
    ]
    baseline = f"as a multiple of the {baseline_rate:.0f} of commit {BASELINE_COMMIT}"
    relative = [
        Check(f"{subject}, {baseline}", rate / baseline_rate, least)
        for subject, rate, least in rates
    ]

    absolute = [Check("`encode`: extra MB for 100 times the frames", growth, 1, at_most=True)]
    for n, most_seconds in ((4096, 60), (16384, 300)):
        command = f"prove --n {n} --parallel 32"
        seconds, memory = timed(binary, *command.split())
        absolute.append(Check(f"`{command}`: seconds", seconds, most_seconds, at_most=True))
        absolute.append(Check(f"`{command}`: MB", memory, 4096, at_most=True))
    for options, frames, least in (("--list 1", 500_000, 30_000), ("--list 8", 30_000, 1500)):
        subject = f"`ber --n 1024 {options}`: frames per second"
        absolute.append(Check(subject, frames_per_second(options, frames), least))

    rows = [[subject, f"{rate:.0f}"] for subject, rate, _ in rates]
    rows += [[check.subject, rounded(check.value)] for check in absolute]
    fill("docs/benchmark.md", "software", table(["Figure", "Measured"], rows))
    return report(relative + absolute)
