"""The cocotb tests of the 5G NR chain: cocotbext-axi drives all three of its streams."""

import json
import os
import random
from pathlib import Path
from typing import Any

import cocotb
from cocotbext.axi import AxiStreamFrame, AxiStreamSource

from client import Client
from encoder import MANIFEST_VARIABLE, Frame, Units
from nr_chain import DCI, PBCH, UCI, encode

MANIFEST = json.loads(Path(os.environ[MANIFEST_VARIABLE]).read_text())
UNITS = Units.read(MANIFEST)
BUILT = [("dci", "pbch", "uci").index(name) for name in MANIFEST["nr"]]
# More cycles than any of these frames takes to come out when there are no pauses.
FRAME_CYCLES = 3000

# Between them, these use every rule.
LEGAL = [(DCI, 7, 108), (DCI, 57, 144), (DCI, 40, 140), (PBCH, 32, 864), (UCI, 12, 208)]
LEGAL += [(UCI, 19, 32), (UCI, 16, 212), (UCI, 23, 97), (UCI, 266, 640), (UCI, 361, 1089)]
ILLEGAL = [(3, 40, 108), (DCI, 141, 432), (UCI, 12, 20)]


@cocotb.test()
@cocotb.parametrize((("pauses", "word_pauses"), [(0, 0), (0.3, 0.97)]))
async def legal_frames_are_encoded_and_illegal_ones_dropped(
    dut: Any, pauses: float, word_pauses: float
) -> None:
    client = Client(dut, UNITS, pauses, pauses)
    words = client.port(AxiStreamSource, "s_axis_ctrl", word_pauses, byte_lanes=1)
    await client.start()

    # Each frame has its whole payload, half of it, or two beats too many.
    frames = [(word, 1.0, 0) for word in LEGAL + ILLEGAL]
    frames += [(word, *random.choice([(0.5, 0), (1.0, 2)])) for word in LEGAL[1:5]]
    random.shuffle(frames)
    expected_frames, errors = [], 0
    for (channel, a, e), share, extra_beats in frames:
        whole, rnti = -(-a // UNITS.bits), random.getrandbits(16)
        count = int(share * whole) + extra_beats * UNITS.lanes
        data = [random.getrandbits(UNITS.bits) for _ in range(count)]
        word = random.getrandbits(14) << 50 | channel << 48 | rnti << 32 | e << 16 | a
        words.send_nowait(AxiStreamFrame([word]))
        tag = random.getrandbits(UNITS.id_bits)
        client.send([Frame(data, [], tag=tag)])
        is_allowed = channel in BUILT and (channel, a, e) in LEGAL
        if is_allowed:
            sent = encode(channel, UNITS.unpack(data, whole)[:a], e, rnti)
            expected_frames.append(Frame(UNITS.pack(sent), [], tag=tag))
        errors += not is_allowed or count != whole
    await client.expect(expected_frames, errors, FRAME_CYCLES)
    assert words.idle(), "a control word was never accepted"
