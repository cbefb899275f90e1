"""The cocotb tests: cocotbext-axi sends and receives the frames."""

import logging
import os
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge, with_timeout
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

from encoder import MANIFEST_VARIABLE, Encoder, Frame

ENCODER = Encoder.read(Path(os.environ[MANIFEST_VARIABLE]))
PERIOD_NS = 10
# Far more clocks than a frame takes behind two buffers, with no pauses.
FRAME_CLOCKS = 8 * ENCODER.n // ENCODER.p + 64


def pauses(share: float) -> Iterator[bool]:
    """Pause on about this share of the clocks, in runs of up to four."""
    while True:
        yield from [random.random() < share] * random.randint(1, 4)


def random_frame(beats: int) -> Frame:
    data, user = ([random.getrandbits(ENCODER.p) for _ in range(beats)] for _ in range(2))
    return Frame(data, user)


class Client:
    def __init__(self, dut: Any, source_pauses: float, sink_pauses: float) -> None:
        self.dut = dut
        self.errors = 0
        self.source = self._port(AxiStreamSource, "s_axis", source_pauses)
        self.sink = self._port(AxiStreamSink, "m_axis", sink_pauses)

    def _port(self, kind: Any, prefix: str, share: float) -> Any:
        logging.getLogger(f"cocotb.{ENCODER.name}.{prefix}").setLevel(logging.WARNING)
        bus = AxiStreamBus.from_prefix(self.dut, prefix)
        # With one lane, a "byte" of the library is a whole word.
        port = kind(bus, self.dut.aclk, self.dut.aresetn, reset_active_level=False, byte_lanes=1)
        port.set_pause_generator(pauses(share))
        return port

    async def start(self) -> None:
        Clock(self.dut.aclk, PERIOD_NS, "ns").start(start_high=False)
        await self.reset()
        cocotb.start_soon(self._count_errors())

    async def reset(self) -> None:
        self.dut.aresetn.value = 0
        await RisingEdge(self.dut.aclk)
        self.dut.aresetn.value = 1

    async def _count_errors(self) -> None:
        while True:
            await RisingEdge(self.dut.aclk)
            self.errors += int(self.dut.frame_error.value)

    def send(self, frames: list[Frame]) -> None:
        for frame in frames:
            self.source.send_nowait(AxiStreamFrame(frame.data, tuser=frame.user))

    async def check(self, frames: list[Frame]) -> None:
        """Send the frames. Their codewords must come back, and nothing else."""
        self.send(frames)
        for number, frame in enumerate(frames):
            patience = 10 * FRAME_CLOCKS * PERIOD_NS
            got = await with_timeout(self.sink.recv(compact=False), patience, "ns")
            answer = Frame(list(got.tdata), list(got.tuser))
            assert answer == ENCODER.answer(frame), f"frame {number}"
        await ClockCycles(self.dut.aclk, FRAME_CLOCKS)
        assert self.sink.empty() and self.sink.idle(), "beats that nobody asked for"
        lengths = [len(frame.data) for frame in frames]
        assert self.errors == sum(beats < ENCODER.completed_beats(beats) for beats in lengths)


@cocotb.test()
@cocotb.parametrize((("source_pauses", "sink_pauses"), [(0, 0), (0.6, 0), (0, 0.6), (0.4, 0.4)]))
async def whole_and_short_frames_are_encoded(
    dut: Any, source_pauses: float, sink_pauses: float
) -> None:
    client = Client(dut, source_pauses, sink_pauses)
    await client.start()
    full = ENCODER.beats
    lengths = [full, full, 1, max(full - 1, 1), *random.choices(range(1, full + 1), k=3), full]
    await client.check([random_frame(beats) for beats in lengths])


@cocotb.test()
async def a_reset_in_a_stall_leaves_nothing_behind(dut: Any) -> None:
    client = Client(dut, 0.2, 1)
    await client.start()
    client.send([random_frame(ENCODER.beats) for _ in range(3)])
    await with_timeout(RisingEdge(dut.m_axis_tvalid), 10 * FRAME_CLOCKS * PERIOD_NS, "ns")
    await ClockCycles(dut.aclk, 2)
    client.source.clear()
    await client.reset()
    client.sink.set_pause_generator(pauses(0.3))
    await client.check([random_frame(ENCODER.beats) for _ in range(2)])
