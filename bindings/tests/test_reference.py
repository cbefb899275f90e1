"""Known answers from other people's encoders, and code files as users have them."""

import json
import shlex

import numpy as np
import pytest

import polargen
from support import REFERENCE_DATA, needs_reference_data, read_bits

pytestmark = [needs_reference_data, pytest.mark.filterwarnings("ignore::polargen.PolargenWarning")]


def cases(kind):
    folders = sorted(path.parent for path in (REFERENCE_DATA / kind).glob("*/codewords.txt"))
    assert folders
    return [(f, read_bits(f / "messages.txt"), read_bits(f / "codewords.txt")) for f in folders]


def keywords(words):
    """The keywords for the options of a command line."""
    options = {}
    for word, after in zip(words, [*words[1:], "--"], strict=True):
        if word.startswith("--"):
            keyword = word[2:].replace("-", "_")
            if after.startswith("--"):
                options[keyword] = True
            else:
                options.setdefault(keyword, []).append(after)
    return options


def test_the_known_codewords():
    for folder, messages, codewords in cases("vectors"):
        values = folder / "frozen_values.txt"
        code = polargen.Code(
            n=codewords.shape[1],
            info_set=folder / "info.txt",
            non_systematic=folder.name.endswith("nonsys"),
            frozen_values=values if values.exists() else None,
        )
        assert np.array_equal(code.encode(messages), codewords), folder


def test_the_known_links(monkeypatch):
    for folder, messages, codewords in cases("links"):
        monkeypatch.chdir(folder)
        code = polargen.Code(**keywords((folder / "options.txt").read_text().split()))
        assert np.array_equal(code.encode(messages), codewords), folder


def test_the_known_5g_frames():
    for folder, payloads, codewords in cases("nr"):
        code = polargen.Code(nr=folder.name.split("-")[0], e=codewords.shape[1])
        file = folder / "rnti.txt"
        rntis = map(int, file.read_text().split()) if file.exists() else [0] * len(payloads)
        for payload, rnti, codeword in zip(payloads, rntis, codewords, strict=True):
            assert np.array_equal(code.encode(payload, rnti=rnti), codeword), folder


def test_the_5g_frames_on_the_air():
    lines = (REFERENCE_DATA / "air/cases.jsonl").read_text().splitlines()
    assert lines
    for case in map(json.loads, lines):
        message, sent = ([*map(int, case[key])] for key in ("message", "codeword"))
        code = polargen.Code(nr=case["channel"], scramble=case["scrambled"])
        keys = ["e", "c_init", "cell_id", "sfn", "half_frame", "ssb_index", "l_max", "k_ssb_msb"]
        # The RNTI of a uci is already part of its c_init.
        keys += ["rnti"] if case["channel"] == "dci" else []
        frame = {key: case.get(key) for key in keys}
        assert code.encode(message, **frame).tolist() == sent, case["origin"]


def test_code_files_give_their_known_sets(monkeypatch):
    monkeypatch.chdir(REFERENCE_DATA / "inputs")
    lines = (REFERENCE_DATA / "inputs/cases.jsonl").read_text().splitlines()
    readable = [case for case in map(json.loads, lines) if "info_set" in case]
    assert readable
    for case in readable:
        options = keywords(shlex.split(case["arguments"]))
        del options["json"]
        assert polargen.Code(**options).info_set.tolist() == case["info_set"], case["arguments"]
