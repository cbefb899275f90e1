"""`Code.encode`: its codewords, the arrays that it takes, and those that it refuses."""

import re
import sys
import threading
import time

import numpy as np
import pytest

import nr_chain
import polargen
from support import command, random_bits, reference_codeword

SMALL = polargen.Code(n=8, info_set=[3, 5, 6, 7], non_systematic=True)


def generator_matrix(n):
    matrix = np.ones((1, 1), int)
    while len(matrix) < n:
        matrix = np.kron(matrix, [[1, 0], [1, 1]])
    return matrix


def small_codewords(messages):
    return np.asarray(messages).astype(int) @ generator_matrix(8)[[3, 5, 6, 7]] % 2


# A random set does not look like a real one.
@pytest.mark.filterwarnings("ignore::polargen.PolargenWarning")
@pytest.mark.parametrize("n, k", [(2, 1), (16, 16), (64, 37), (256, 131)])
@pytest.mark.parametrize("frames", [1, 7, 8, 63, 64, 65, 137])
def test_codewords_follow_the_definition_for_any_set_and_batch(n, k, frames):
    info_set = np.sort(np.random.default_rng(n).permutation(n)[:k])
    frozen = np.setdiff1d(np.arange(n), info_set)
    messages, matrix = random_bits(frames, k), generator_matrix(n)
    plain = polargen.Code(n=n, info_set=info_set, non_systematic=True)
    systematic = polargen.Code(n=n, info_set=info_set)

    assert np.array_equal(plain.encode(messages), messages @ matrix[info_set] % 2)
    x = systematic.encode(messages)
    # The matrix is its own inverse.
    assert np.array_equal(x[:, info_set], messages) and not (x @ matrix % 2)[:, frozen].any()


@pytest.mark.parametrize(
    "options, sent",
    [
        (dict(n=8, codeword_order="bit-reversed"), [0, 4, 2, 6, 1, 5, 3, 7]),
        (dict(puncture_to=6), [2, 3, 4, 5, 6, 7]),
        (dict(n=8, pattern=[7, 7, 1, 2, 3, 6, 5, 4, 1, 2, 3]), [7, 7, 1, 2, 3, 6, 5, 4, 1, 2, 3]),
        (dict(puncture_to=7, pattern=np.arange(6, 0, -1)), [7, 6, 5, 4, 3, 2]),
    ],
)
def test_a_codeword_may_be_reordered_punctured_and_repeated(options, sent):
    messages = random_bits(70, 4)
    for info_set in ([3, 5, 6, 7], [0, 0, 0, 1, 0, 1, 1, 1]):
        code = polargen.Code(info_set=info_set, non_systematic=True, **options)
        assert np.array_equal(code.encode(messages), small_codewords(messages)[:, sent])


def test_several_shortened_codes_with_a_crc_match_the_reference():
    command("gen --shorten-to 100,45 --k 61,30 --crc crc16 --crc-init FFFF --crc-xor 0x10")
    given = polargen.Code(
        shorten_to=[100, 45], k=np.array([61, 30]), crc=0x11021, crc_init=0xFFFF, crc_xor=16
    )
    for code in (given, polargen.load("out"), polargen.load("out/polar_encoder.json")):
        assert (code.code_count, code.message_bits, code.codeword_bits) == (2, 45, 100)
        second = code.select(code=1)
        assert (second.n, second.k, second.message_bits, second.codeword_bits) == (64, 30, 14, 45)
        for number, bits in enumerate([45, 14]):
            messages = random_bits(3, bits)
            expected = [reference_codeword("out/polar_encoder.json", m, number) for m in messages]
            assert code.encode(messages, code=number).tolist() == expected


@pytest.mark.parametrize(
    "channel, number, a, e, rnti",
    [
        ("pdcch", nr_chain.DCI, 40, 108, 0x4601),
        ("dci", nr_chain.DCI, 7, 216, 0),
        ("pbch", nr_chain.PBCH, 32, 864, 0),
        ("uci", nr_chain.UCI, 14, 36, 0),
        ("uci", nr_chain.UCI, 361, 1089, 0),
    ],
)
def test_the_5g_chain_matches_the_reference(channel, number, a, e, rnti):
    payloads = random_bits(2, a)
    expected = [nr_chain.encode(number, payload.tolist(), e, rnti) for payload in payloads]
    code = polargen.Code(nr=channel, a=a, e=e, rnti=rnti)
    assert (code.message_bits, code.codeword_bits, code.code_count) == (a, e, 0)
    assert code.encode(payloads).tolist() == expected
    chain = polargen.Code(nr=["dci", "pbch", "uci"])
    assert chain.encode(payloads, channel=channel, e=e, rnti=rnti).tolist() == expected


def test_one_5g_code_takes_payloads_of_several_lengths():
    code = polargen.Code(nr="dci", e=108)
    for a in (20, 41, 20):
        payload = random_bits(a).tolist()
        assert code.encode(payload).tolist() == nr_chain.encode(nr_chain.DCI, payload, 108, 0)


@pytest.mark.parametrize("shape", [(), (1,), (0,), (3, 0), (2, 3, 17)])
def test_any_leading_axes_are_kept(shape):
    messages = random_bits(*shape, 4)
    codewords = SMALL.encode(messages)
    assert codewords.dtype == np.uint8 and codewords.shape == (*shape, 8)
    assert np.array_equal(codewords, small_codewords(messages))


@pytest.mark.parametrize(
    "dtype", ["?", "i1", "u1", "i2", ">u2", "i4", "u4", "i8", ">i8", "u8", "f2", "f4", ">f8", "O"]
)
def test_every_type_and_memory_layout_is_read(dtype):
    messages = random_bits(70, 8).astype(dtype)
    read_only = np.broadcast_to(messages[5, :4], (3, 4))
    views = [messages[:, :4], messages[::-3, ::2], messages[:4].T, read_only]
    if dtype != "O":
        unaligned = np.frombuffer(b"\0" + messages.tobytes(), dtype, offset=1)
        views.append(unaligned.reshape(-1, 4))
    for view in [*views, views[0].copy(), views[0].tolist()]:
        assert np.array_equal(SMALL.encode(view), small_codewords(view))


@pytest.mark.parametrize(
    "dtype, value",
    [
        ("u1", 2),
        ("i1", -1),
        ("i2", 256),
        (">u4", 1 << 24),
        ("i8", 1 << 40),
        ("i8", -(1 << 63)),
        ("f8", 0.5),
        ("f4", float("nan")),
        ("f8", float("inf")),
        ("O", 10**30),
        ("O", None),
    ],
)
def test_a_value_that_is_no_bit_is_named_with_its_index(dtype, value):
    for code, bits in [(SMALL, 4), (polargen.Code(nr="dci", e=108), 12)]:
        messages = np.asfortranarray(random_bits(3, 50, bits).astype(dtype))
        messages[2, 17, 3] = messages[2, 40, 0] = value
        with pytest.raises(ValueError, match=re.escape(f"messages[2, 17, 3] is {value}, but")):
            code.encode(messages)


@pytest.mark.parametrize(
    "messages, reason",
    [
        (np.zeros((4, 5), int), "the shape (4, 5), but its last axis must be the 4 bits"),
        ([], "the shape (0,)"),
        (1, "messages is 1, but it must be an array"),
        (None, "messages is None"),
        ("1011", "messages is '1011'"),
        (list("1011"), "has the type <U1"),
        (np.ma.masked_equal([0, 1, 1, 0], 1), "has masked elements"),
        (np.zeros(4, complex), "has the type complex128"),
    ],
)
def test_a_wrong_shape_or_type_is_named(messages, reason):
    with pytest.raises(ValueError, match=re.escape(reason)):
        SMALL.encode(messages)


def test_another_thread_runs_during_encode():
    code, messages = polargen.Code(n=1024), random_bits(4096, 512)
    code.encode(messages)
    go, has_run = threading.Event(), []
    other = threading.Thread(target=lambda: has_run.append(go.wait()))
    other.start()
    # With this interval, the other thread gets the GIL only if this one gives it up.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        go.set()
        deadline = time.monotonic() + 100
        while not has_run and time.monotonic() < deadline:
            code.encode(messages)
        assert has_run
    finally:
        sys.setswitchinterval(interval)
        other.join()
