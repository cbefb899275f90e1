"""Speed of the Python package's `encode`, beside a vectorised NumPy transform."""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .checks import Check, report, rounded
from .measure import CACHE, ROOT
from .pages import fill, table

N, K, FRAMES = 1024, 512, 100_000
LEAST_RATIO = 10

Bits = NDArray[np.uint8]


def transform(bits: Bits, axis: int) -> None:
    """Multiplies by F^(x)n in place, along one axis of two, with one XOR for each layer."""
    for layer in range(N.bit_length() - 1):
        pairs = bits.reshape(-1, 2, (1 << layer) * (FRAMES if axis == 0 else 1))
        pairs[:, 0] ^= pairs[:, 1]


def numpy_encode(messages: NDArray[Any], mask: Bits, is_systematic: bool, axis: int) -> Bits:
    """The usual encoder, whose frames lie along `axis`. A systematic code takes two passes."""
    # Gathering is much faster in NumPy than assigning to the information indices.
    sources = np.maximum(np.cumsum(mask, dtype=np.intp) - 1, 0)
    bits = np.take(messages.astype(np.uint8, copy=False), sources, axis)
    for _ in range(1 + is_systematic):
        bits &= np.expand_dims(mask, 1 - axis)
        transform(bits, axis)
    return bits


def fastest_cpu_seconds(jobs: list[Callable[[], Bits]]) -> list[float]:
    """The best of five runs of each job. They take turns, so that all meet the same load."""

    def seconds(job: Callable[[], Bits]) -> float:
        start = time.process_time()
        job()
        return time.process_time() - start

    rounds = [[seconds(job) for job in jobs] for _ in range(5)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def install_package() -> None:
    """Builds the package as pip does for a user, and lets this process import it."""
    folder = CACHE / "python"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--upgrade"]
    subprocess.run([*pip, "--target", str(folder), str(ROOT)], check=True)
    sys.path.insert(0, str(folder))


def run() -> bool:
    install_package()
    import polargen

    rows, checks = [], []
    for is_systematic, dtype in [(False, np.uint8), (True, np.uint8), (False, np.int64)]:
        name = f"{'Systematic' if is_systematic else 'Non-systematic'}, `{dtype.__name__}`"
        code = polargen.Code(n=N, k=K, non_systematic=not is_systematic)
        mask = np.isin(np.arange(N), code.info_set).astype(np.uint8)
        messages = np.random.default_rng(1).integers(0, 2, (FRAMES, K)).astype(dtype)
        jobs: list[Callable[[], Bits]] = [
            partial(code.encode, messages),
            partial(numpy_encode, messages, mask, is_systematic, axis=1),
            partial(numpy_encode, messages.T.copy(), mask, is_systematic, axis=0),
        ]
        codewords = jobs[0]()
        if not (np.array_equal(codewords, jobs[1]()) and np.array_equal(codewords.T, jobs[2]())):
            sys.exit(f"{name}: polargen and NumPy give different codewords")
        ours, in_rows, transposed = fastest_cpu_seconds(jobs)
        speeds = [rounded(N * FRAMES / seconds / 1e9) for seconds in (ours, in_rows, transposed)]
        ratios = [rounded(seconds / ours) for seconds in (in_rows, transposed)]
        rows.append([name, speeds[0], speeds[1], ratios[0], speeds[2], ratios[1]])
        checks.append(Check(f"{name}: times NumPy's speed", in_rows / ours, LEAST_RATIO))

    header = ["Code and type of the messages", "polargen, coded Gb/s", "NumPy by rows, Gb/s"]
    figures = table([*header, "Factor", "NumPy transposed, Gb/s", "Factor"], rows)
    print(figures, end="\n\n")
    fill("docs/bindings.md", "speed", figures)
    return report(checks)
