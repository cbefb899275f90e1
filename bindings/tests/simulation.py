"""Frames for each kind of encoder, and their simulation under cocotb and Icarus."""

import json
from pathlib import Path

import pytest
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

import polargen
from support import FIXTURES, command, random_bits

LINK = "--shorten-to 50,20 --k 33,12 --crc crc6 --parallel 4 --bus-width 16 --id-bits 3"
NR = "--nr dci,uci --parallel 2"
RUNTIME = "--n 32 --parallel 4 --runtime-code --emit-u"
UNROLLED = "--n 16 --core unrolled --no-backpressure"


def bundle_with_frames(line):
    command(f"gen {line}")
    bundle = polargen.Bundle("out")
    if "--nr" in line:
        chosen = [(20, dict(channel="dci", e=108, rnti=0x4601)), (13, dict(channel="uci", e=41))]
        chosen.append((20, dict(channel="dci", e=108)))
    elif "--runtime-code" in line:
        chosen = [(16, {}), (3, dict(code=polargen.Code(n=8, k=3))), (16, {})]
    else:
        numbers = [number % bundle.code.code_count for number in range(3)]
        chosen = [(bundle.code.select(code=i).message_bits, dict(code=i)) for i in numbers]
    frames = []
    for seed, (bits, options) in enumerate(chosen):
        tid = 5 + seed if "--id-bits" in line else None
        frames.append(bundle.frame(random_bits(bits, seed=seed), tid=tid, **options))
    return bundle, frames


def passes(sources, top, frames, has_reset=True, errors=0):
    """Whether a module with the ports of an encoder gives the output beats for the input beats."""
    job = {
        "input": [beat for frame in frames for beat in frame.input],
        "output": [beat for frame in frames for beat in frame.output],
        "control": [frame.control for frame in frames if frame.control is not None],
        "has_reset": has_reset,
        "errors": errors,
    }
    assert job["output"]
    Path("frames.json").write_text(json.dumps(job))
    runner = get_runner("icarus")
    runner.build(sources=sources, hdl_toplevel=top, timescale=("1ns", "1ps"), always=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(FIXTURES)
        # Under pytest, the runner would end the test itself on a failure.
        patch.delenv("PYTEST_CURRENT_TEST")
        return get_results(runner.test("play_frames", top, test_dir=".", seed=1)) == (1, 0)
