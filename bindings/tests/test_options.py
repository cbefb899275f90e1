"""The keywords of `Code`, `load` and `generate`, and the files that they read and write."""

import ast
import logging
import os
import pickle
import re
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import polargen
from polargen import Code, _native
from support import ROOT, attempt, command, random_bits, report, run, tree

INFO_SET = [3, 5, 6, 7]


@pytest.mark.parametrize(
    "code, hardware, line",
    [
        (dict(n=64), dict(parallel=4, emit_u=True), "--n 64 --parallel 4 --emit-u"),
        (
            dict(shorten_to=(50, 20), k=[30, 12], crc="crc6", design_snr=-1.5, bit_reversed=False),
            dict(bus_width=16, bit_order="msb-first", clock_mhz=62.5, name="tx", id_bits=None),
            "--shorten-to 50,20 --k 30,12 --crc crc6 --design-snr -1.5 "
            "--bus-width 16 --bit-order msb-first --clock-mhz 62.5 --name tx",
        ),
        (dict(n=8, info_set=Path("-set.txt")), {}, "--n 8 --info-set=-set.txt"),
        (dict(nr=["dci", "pbch"], channel="dci"), dict(parallel=2), "--nr dci,pbch --parallel 2"),
    ],
)
def test_generate_writes_what_the_command_writes(code, hardware, line):
    Path("-set.txt").write_text("3 5 6 7\n")
    expected = report(f"gen {line}")
    os.rename("out", "expected")
    assert polargen.generate(Code(**code), "out", **hardware) == expected
    assert tree("out") == tree("expected")


def test_a_loaded_code_keeps_the_hardware_of_its_manifest_until_that_is_switched_off():
    command("gen --n 64 --parallel 4 --bus-width 8 --id-bits 3 --out first")
    polargen.generate(polargen.load("first"), Path("same"))
    assert tree("same") == tree("first")
    command("gen --n 64 --parallel 8 --id-bits 3 --out expected")
    polargen.generate(polargen.load("first"), "changed", bus_width=False, parallel=8)
    assert tree("changed") == tree("expected")


def test_generate_keeps_what_the_user_wrote():
    polargen.generate(Code(n=8))
    Path("out/rtl/polar_encoder.v").write_text("edited")
    (kept,) = polargen.generate(Code(n=16))["kept"]
    assert Path("out", kept).read_text() == "edited"

    Path("mine").mkdir()
    Path("mine/polar_encoder.f").write_text("3 5 6 7\n")
    before = tree("mine")
    with pytest.raises(ValueError, match=r"polar_encoder\.f"):
        polargen.generate(Code(n=8, info_set="mine/polar_encoder.f"), "mine")
    assert tree("mine") == before


@pytest.mark.parametrize(
    "options",
    [
        dict(info_set=INFO_SET),
        dict(info_set=np.array([7.0, 3.0, 6.0, 5.0])),
        dict(info_set=[4, 6, 7, 8], index_base=1),
        dict(info_set=np.isin(range(8), INFO_SET)),
        dict(info_set=[0, 0, 0, 1, 0, 1, 1, 1]),
        dict(info_set=[0x8, 0xE], mask_word_bits=4),
        dict(info_set=np.array([[3], [5], [6], [7]])),
        dict(info_set={7, 6, 5, 3}),
        dict(frozen_set=(0, 1, 2, 4)),
        dict(reliability=[0, 1, 2, 4, 3, 5, 6, 7], k=4),
        dict(info_set=[[7], INFO_SET], code=1),
    ],
)
def test_numbers_can_stand_for_a_code_file(options):
    assert Code(n=8, **options).info_set.tolist() == INFO_SET


def test_frozen_values_can_be_numbers():
    code = Code(n=4, info_set=[2, 3], frozen_values=[0, 1], non_systematic=True)
    assert code.encode([0, 0]).tolist() == [1, 1, 0, 0]


@pytest.mark.parametrize(
    "call, reason",
    [
        (lambda: Code(), "--n is required"),
        (lambda: Code(n=200), "200 is not a power of two"),
        (lambda: Code(n=-8), "'-8' for '--n"),
        (lambda: Code(n=8.5), "'8.5' for '--n"),
        (lambda: Code(n=1 << 70), "too large"),
        (lambda: Code(n=True), "n has True"),
        (lambda: Code(n=[8, 16]), "cannot be used multiple times"),
        (lambda: Code(n=8, k=[]), "k is an empty list"),
        (lambda: Code(n=8, k={4}), "k has {4}"),
        (lambda: Code(n=8, design_snr=float("nan")), "NaN"),
        (lambda: Code(n=8, non_systematic="no"), "must be True or False"),
        (lambda: Code(n=8, constructon="ga"), "no code option constructon; use construction"),
        (lambda: Code(n=8, parallel=2), "parallel is a hardware option; give it to polargen.gen"),
        (lambda: Code(n=8, info_set="missing.txt"), "cannot read missing.txt"),
        (lambda: Code(n=8, info_set=7), "info_set is 7, but it must be a path or a list"),
        (lambda: Code(n=8, info_set=[3, None]), "must be a path or a list of numbers"),
        (lambda: Code(n=8, info_set=[3, 5.5]), "5.5"),
        (lambda: Code(from_="out"), "read a manifest with polargen.load"),
        (lambda: Code(n=8, code=1), "--code 1 is out of range"),
        (lambda: Code(n=8, rnti=1), "--rnti can only be used with an encoder for 5G NR"),
        (lambda: Code(n=8).encode([0] * 4, k=4), "k is a code option"),
        (lambda: Code(nr="dci", channel="uci"), "uci is not among"),
        (lambda: Code(nr="dci", rnti=1 << 16), "an RNTI is a number from 0 to 65535"),
        (lambda: Code(nr="dci", a=141, e=864), "141"),
        (lambda: Code(nr="dci", a=40, e=108).encode([0] * 39), "must be the 40 bits"),
        (lambda: Code(nr="dci").encode([0] * 40), "dci needs --e"),
        (lambda: Code(nr="dci", e=108).message_bits, "dci needs --a"),
        (lambda: polargen.load("."), "contains no bundle manifest"),
        (lambda: polargen.load(__file__), "not a polargen manifest"),
        (lambda: polargen.load(None), "manifest is None, but it must be a path"),
        (lambda: polargen.generate("code"), "the code is of type str"),
        (lambda: polargen.generate(Code(n=8), parallel=3), "--parallel 3"),
        (lambda: polargen.generate(Code(n=8), parallel=False), "parallel has False"),
        (lambda: polargen.generate(Code(n=8), ""), "out is empty"),
    ],
)
def test_a_bad_option_is_named(call, reason):
    with pytest.raises(ValueError, match=re.escape(reason)):
        call()
    assert not os.listdir()


def test_an_index_of_an_array_counts_from_0_and_its_error_names_no_temporary_file():
    with pytest.raises(ValueError, match=r"^info_set-array\b.*\b8\b"):
        Code(n=8, info_set=[4, 6, 7, 8])


def test_warnings_point_to_the_call_and_notes_are_logged(caplog, capfd):
    Path("inverted.txt").write_text(" ".join(map(str, range(32))))
    with pytest.warns(polargen.PolargenWarning, match=r"^inverted\.txt") as caught:
        Code(n=64, info_set="inverted.txt")
    assert caught[0].filename == __file__
    with caplog.at_level(logging.INFO, "polargen"):
        Code(n=64, construction="nr5g")
    assert caplog.messages[-1].startswith("nr5g is the 5G sequence only")
    assert capfd.readouterr() == ("", "")


def test_a_pickle_needs_none_of_the_files():
    Path("set.txt").write_text("3 4 5 6 7\n")
    command("gen --n 8 --info-set set.txt")
    codes = [Code(n=8, info_set="set.txt"), polargen.load("out"), Code(n=8, k=[2, 5], code=1)]
    messages = random_bits(20, 5)
    expected = [code.encode(messages) for code in codes]
    pickled = pickle.dumps(codes)
    os.rename("out", "expected")
    os.remove("set.txt")
    for copy, codewords in zip(pickle.loads(pickled), expected, strict=True):
        assert np.array_equal(copy.encode(messages), codewords)
    polargen.generate(pickle.loads(pickled)[0])
    assert tree("out") == tree("expected")


def test_a_code_from_a_pipe_works_but_cannot_be_pickled():
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").write_text, args=["3 5 6 7\n"], daemon=True).start()
    code = Code(n=8, info_set="pipe")
    assert code.info_set.tolist() == INFO_SET
    with pytest.raises(ValueError, match="pipe, which is not a regular file"):
        pickle.dumps(code)


def test_the_stubs_have_the_options_of_the_command():
    stubs = ast.parse((ROOT / "bindings/python/polargen/_options.pyi").read_text())
    keys = {
        node.name: {field.target.id for field in node.body}
        for node in stubs.body
        if isinstance(node, ast.ClassDef)
    }
    listed = {
        "code": keys["CodeOptions"] | {"from"},
        "frame": keys["FrameOptions"] | keys["NrFrameOptions"],
        "hardware": keys["HardwareOptions"],
    }
    parsed = {}
    for group, name, _ in _native.options():
        parsed.setdefault(group, set()).add(name.replace("-", "_"))
    assert listed == parsed


def test_the_package_runs_the_command():
    python = [sys.executable, "-m", "polargen"]
    assert run(*python, "info", "--n", "64") == command("info --n 64")
    assert run(*python, "--version") == f"polargen {polargen.__version__}\n"
    for words, status in [(["info", "--n", "3"], 1), (["info", "--m"], 2)]:
        failed = attempt(*python, *words)
        assert failed.returncode == status and re.fullmatch("error: .*\n", failed.stderr)


def test_importing_the_package_needs_none_of_the_optional_ones():
    loaded = run(sys.executable, "-c", "import polargen, sys; print(*sys.modules)").split()
    assert "polargen" in loaded
    assert not {"amaranth", "litex", "migen", "cocotb", "dask", "typing_extensions"} & set(loaded)
