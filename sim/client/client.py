"""The source and the sink of cocotbext-axi, on an encoder's ports."""

import logging
import random
from collections.abc import Iterator
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge, with_timeout
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

from encoder import Frame, Units

PERIOD_NS = 10


def pauses(share: float) -> Iterator[bool]:
    """Pause on about this fraction of the cycles, in bursts of up to four."""
    while True:
        yield from [random.random() < share] * random.randint(1, 4)


def received(packet: Any) -> Frame:
    """The bytes or words that tkeep marks as valid. All must have the same tdest and tid."""
    count = sum(packet.tkeep) if packet.tkeep else len(packet.tdata)
    assert all(packet.tkeep[:count]) and not any(packet.tdata[count:]), "tkeep, or the padding"
    (dest,) = set(packet.tdest) or {0}
    (tag,) = set(packet.tid) or {0}
    return Frame(list(packet.tdata[:count]), list(packet.tuser), dest, tag)


class Client:
    def __init__(self, dut: Any, units: Units, source_pauses: float, sink_pauses: float) -> None:
        self.dut = dut
        self.units = units
        self.errors = 0
        # Without tkeep, and with one lane, a "byte" of the library is a whole word.
        lanes = {} if units.bus_width else {"byte_lanes": 1}
        self.source = self.port(AxiStreamSource, "s_axis", source_pauses, **lanes)
        self.sink = self.port(AxiStreamSink, "m_axis", sink_pauses, **lanes)

    def port(self, kind: Any, prefix: str, share: float, **lanes: int) -> Any:
        logging.getLogger(f"cocotb.{self.dut._name}.{prefix}").setLevel(logging.WARNING)
        bus = AxiStreamBus.from_prefix(self.dut, prefix)
        port = kind(bus, self.dut.aclk, self.dut.aresetn, reset_active_level=False, **lanes)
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
            # Only the first beat has the frame's tag. The library repeats the last value.
            tags = [frame.tag] * self.units.lanes + [random.getrandbits(self.units.id_bits)]
            user = frame.user or None
            packet = AxiStreamFrame(frame.data, tid=tags, tuser=user, tdest=frame.dest)
            self.source.send_nowait(packet)

    async def expect(self, expected_frames: list[Frame], errors: int, frame_cycles: int) -> None:
        """Expect exactly these frames, and `errors` pulses on frame_error."""
        for number, expected in enumerate(expected_frames):
            timeout = 10 * frame_cycles * PERIOD_NS
            got = await with_timeout(self.sink.recv(compact=False), timeout, "ns")
            assert received(got) == expected, f"frame {number}"
        await ClockCycles(self.dut.aclk, frame_cycles)
        assert self.sink.empty() and self.sink.idle(), "unexpected output beats"
        assert self.errors == errors
