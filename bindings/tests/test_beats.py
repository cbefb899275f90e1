"""`Bundle.frame` gives the beats that the RTL takes and sends."""

import json
import re
from pathlib import Path

import pytest

import nr_chain
import polargen
from simulation import LINK, NR, RUNTIME, UNROLLED, bundle_with_frames, passes
from support import ROOT, command, random_bits, reference_codeword


@pytest.mark.parametrize(
    "line",
    [
        "--n 32 --k 13 --parallel 4 --name tx",
        "--shorten-to 27 --parallel 8 --input aligned --order ascending --emit-u",
        "--n 256 --parallel 128",
        "--puncture-to 27 --codeword-order bit-reversed --parallel 4",
        f"{LINK} --bit-order msb-first",
        f"{NR} --bus-width 32 --id-bits 4",
        RUNTIME,
        UNROLLED,
    ],
)
def test_the_rtl_gives_the_output_beats_for_the_input_beats(line):
    bundle, frames = bundle_with_frames(line)
    (manifest,) = Path("out").glob("*.json")
    ports = json.loads(manifest.read_text())["ports"]
    assert bundle.ports == {port["name"]: port["width"] for port in ports}
    for prefix, beat in [("s_axis_t", frames[0].input[0]), ("m_axis_t", frames[0].output[0])]:
        signals = {port["name"][7:] for port in ports if port["name"].startswith(prefix)}
        assert set(beat) == signals - {"tvalid", "tready"}
    assert passes(bundle.rtl_files, bundle.name, frames)


def test_the_simulation_fails_for_one_wrong_bit():
    bundle, frames = bundle_with_frames("--n 32 --parallel 4")
    frames[-1].output[-1]["tdata"] ^= 1
    assert not passes(bundle.rtl_files, bundle.name, frames)


def joined(beats, width, bits):
    return [beat["tdata"] >> place & 1 for beat in beats for place in range(width)][:bits]


def test_the_beats_hold_the_message_the_code_and_the_tag_that_were_given():
    command(f"gen {LINK}")
    message = random_bits(6)
    frame = polargen.Bundle("out").frame(message, code=1, tid=6)
    assert joined(frame.input, 16, 6) == message.tolist()
    assert joined(frame.output, 16, 20) == reference_codeword("out/polar_encoder.json", message, 1)
    flags = [(beat["tkeep"], beat["tlast"], beat["tdest"], beat["tid"]) for beat in frame.output]
    assert flags == [(3, 0, 1, 6), (1, 1, 1, 6)] and frame.control is None


@pytest.mark.parametrize("rnti", [None, 0x4601])
def test_a_5g_frame_has_its_control_word(rnti):
    command(f"gen {NR}")
    payload = random_bits(40).tolist()
    frame = polargen.Bundle("out").frame(payload, channel="dci", e=108, rnti=rnti)
    assert frame.control == (rnti or 0) << 32 | 108 << 16 | 40
    assert joined(frame.output, 2, 108) == nr_chain.encode(nr_chain.DCI, payload, 108, rnti or 0)


def test_the_rtl_takes_the_long_control_word_of_a_scrambled_mib():
    command("gen --nr dci,mib --scramble --parallel 8")
    bundle = polargen.Bundle("out")
    frame = bundle.frame(random_bits(24), channel="mib", cell_id=501, ssb_index=2, sfn=5)
    assert frame.control == 5 << 108 | 2 << 96 | 501 << 64 | 3 << 48 | 864 << 16 | 24
    assert passes(bundle.rtl_files, bundle.name, [frame])


def test_a_run_time_code_has_its_own_mask_and_length():
    command(f"gen {RUNTIME}")
    frame = polargen.Bundle("out").frame([1, 0, 1], code=polargen.Code(n=8, info_set=[3, 6, 7]))
    assert [(beat["tdata"], beat["tuser"]) for beat in frame.input] == [(8, 12), (8, 8)]


def test_a_bundle_of_the_first_release_has_its_ports_and_files():
    folder = ROOT / "tests/bundle/fixtures/release-1"
    bundle = polargen.Bundle(folder)
    assert bundle.rtl_files == [folder / file for file in (folder / "old.f").read_text().split()]
    frame = bundle.frame(random_bits(bundle.code.message_bits))
    assert passes(bundle.rtl_files, "old", [frame])


@pytest.mark.parametrize(
    "line, message, options, reason",
    [
        ("--n 8", [0] * 8, {}, "the message has 8 bits, but the code takes 4"),
        ("--n 8", [], {}, "the message has 0 bits"),
        ("--n 8", [[0] * 4], {}, "the shape (1, 4), but a frame has one message"),
        ("--n 8", [0, 0, 257, 0], {}, "message[2] is 257"),
        ("--n 8", [0] * 4, dict(tid=1), "the encoder has no tags"),
        ("--n 8 --id-bits 2", [0] * 4, dict(tid=4), "tid is 4, but a tag of 2 bits"),
        ("--n 8", [0] * 4, dict(code=1), "--code 1 is out of range"),
        ("--n 8", [0] * 4, dict(code=polargen.Code(n=8)), "only an encoder with --runtime-code"),
        (RUNTIME, [0] * 32, dict(code=polargen.Code(n=64)), "takes at most 32"),
        (RUNTIME, [0] * 4, dict(code=polargen.Code(n=8, non_systematic=True)), "systematic"),
        (RUNTIME, [0] * 2, dict(code=polargen.Code(n=4, k=[1, 2], code=1)), "a list of codes"),
        (NR, [0] * 20, dict(e=108), "choose it with --channel"),
        (NR, [0] * 20, dict(channel="dci"), "dci needs --e"),
    ],
)
def test_a_bad_frame_is_refused(line, message, options, reason):
    command(f"gen {line}")
    with pytest.raises(ValueError, match=re.escape(reason)):
        polargen.Bundle("out").frame(message, **options)
