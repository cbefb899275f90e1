"""What the tests share. Their expected values never come from the bindings."""

import json
import os
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest

import encoder

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = Path(__file__).with_name("fixtures")
# The folder of the command and of the C library, which scripts/test-bindings builds.
BUILD = Path(os.environ["POLARGEN_BUILD"])
REFERENCE_DATA = ROOT / os.environ.get("POLARGEN_REFERENCE_DATA", "")

needs_reference_data = pytest.mark.skipif(
    not os.environ.get("POLARGEN_REFERENCE_DATA"), reason="POLARGEN_REFERENCE_DATA is not set"
)


def attempt(*words, **options):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)


def run(*words, **options):
    """The standard output of a program that must succeed."""
    done = attempt(*words, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def command(line):
    """Runs the `polargen` that Cargo builds."""
    return run(BUILD / "polargen", *shlex.split(line))


def report(line):
    return json.loads(command(f"{line} --json"))


def random_bits(*shape, seed=1):
    return np.random.default_rng(seed).integers(0, 2, shape, dtype=np.uint8)


def digits(bits):
    return "".join(map(str, bits))


def read_bits(path):
    return np.array([list(map(int, line)) for line in Path(path).read_text().split()])


def tree(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}


def reference_codeword(manifest, message, code=0):
    """The codeword that the independent reference gives, for a bundle with packed input."""
    model = encoder.Encoder.read(Path(manifest))
    sent = encoder.Frame(model.wire.pack([int(bit) for bit in message]), [], code)
    units = model.expected_output(sent).data
    return model.wire.unpack(units, len(units))[: model.codes[code].e]
