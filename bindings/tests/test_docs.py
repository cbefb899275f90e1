"""Runs the examples of docs/bindings.md exactly as they are written."""

import os
import re
import sys
from pathlib import Path

import pytest

from support import BUILD, ROOT, attempt, digits, reference_codeword, run

PAGE = (ROOT / "docs/bindings.md").read_text()
# Each listing follows a comment with the name of its file.
LISTINGS = dict(re.findall(r"<!-- (\S+) -->\n```\w+\n(.*?)```", PAGE, flags=re.S))
ENVIRONMENT = {**os.environ, "POLARGEN_SOURCE": str(ROOT), "POLARGEN_LIB": str(BUILD)}


@pytest.fixture(autouse=True)
def with_listings_and_their_bundle(in_empty_folder):
    assert 2 * len(LISTINGS) == PAGE.count("```")
    for name, text in LISTINGS.items():
        Path(name).write_text(text)
    run(sys.executable, "-W", "error", "encode.py")


@pytest.mark.parametrize("name", [name for name in LISTINGS if name.endswith(".py")])
def test_a_python_example_meets_its_own_assertions(name):
    assert "assert " in LISTINGS[name]
    run(sys.executable, name, env=ENVIRONMENT)


def test_the_c_example_prints_the_codeword():
    codeword = reference_codeword("out/polar_encoder.json", [1, 0, 1] + [0] * 21, 1)
    assert run("sh", "-e", "encode.sh", env=ENVIRONMENT) == digits(codeword)


def test_the_scoreboard_passes_the_bundle_and_fails_broken_rtl():
    assert "PASS: 100 frames" in run("sh", "-e", "scoreboard.sh", env=ENVIRONMENT)

    core = Path("out/rtl/polar_encoder_core.v")
    right = core.read_text()
    broken = re.sub(r"^([^/\n]*) \^ ", r"\1 | ", right, count=1, flags=re.M)
    assert broken != right
    core.write_text(broken)
    done = attempt("sh", "-e", "scoreboard.sh", env=ENVIRONMENT)
    assert done.returncode != 0 and "but the model gives" in done.stdout, done.stdout + done.stderr
