"""The cocotb tests of fixed codes: cocotbext-axi sends and receives the frames."""

import os
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge, with_timeout

from client import PERIOD_NS, Client, pauses
from encoder import MANIFEST_VARIABLE, Encoder, Frame

ENCODER = Encoder.read(Path(os.environ[MANIFEST_VARIABLE]))
UNITS = ENCODER.wire
# Far more cycles than a frame takes through the input and output buffers when there are no pauses.
FRAME_CYCLES = 8 * max(len(code.mask) for code in ENCODER.codes) // min(UNITS.p, UNITS.bits) + 64
TDEST_VALUES = 1 << (len(ENCODER.codes) - 1).bit_length()


def random_frame(length: Callable[[int], int] = lambda whole: whole) -> Frame:
    """A frame with a random tdest and tid. `length` maps the full length to its own."""
    dest = random.randrange(TDEST_VALUES)
    units = max(length(ENCODER.units(dest)), 1)
    data, user = ([random.getrandbits(UNITS.bits) for _ in range(units)] for _ in range(2))
    return Frame(data, user, dest, random.getrandbits(UNITS.id_bits))


async def check(client: Client, frames: list[Frame]) -> None:
    client.send(frames)
    expected_frames = [ENCODER.expected_output(frame) for frame in frames]
    await client.expect(expected_frames, sum(map(ENCODER.is_malformed, frames)), FRAME_CYCLES)


@cocotb.test()
@cocotb.parametrize((("source_pauses", "sink_pauses"), [(0, 0), (0.6, 0), (0, 0.6), (0.4, 0.4)]))
async def whole_and_malformed_frames_are_encoded(
    dut: Any, source_pauses: float, sink_pauses: float
) -> None:
    client = Client(dut, UNITS, source_pauses, sink_pauses)
    await client.start()
    # On a byte stream only tlast ends a packet, so a packet may also be too long.
    extra = 2 * (UNITS.bus_width or 0) // 8
    frames = [random_frame(), random_frame(), random_frame(lambda _: 1)]
    frames += [random_frame(lambda whole: whole - 1), random_frame(lambda whole: whole + extra)]
    frames += [random_frame(lambda whole: random.randint(1, whole + extra)) for _ in range(4)]
    await check(client, [*frames, random_frame()])


@cocotb.test()
async def frames_are_right_after_a_reset_during_a_stall(dut: Any) -> None:
    client = Client(dut, UNITS, 0.2, 1)
    await client.start()
    client.send([random_frame() for _ in range(3)])
    await with_timeout(RisingEdge(dut.m_axis_tvalid), 10 * FRAME_CYCLES * PERIOD_NS, "ns")
    await ClockCycles(dut.aclk, 2)
    client.source.clear()
    await client.reset()
    await RisingEdge(dut.aclk)
    client.errors = 0
    client.sink.set_pause_generator(pauses(0.3))
    await check(client, [random_frame() for _ in range(2)])
