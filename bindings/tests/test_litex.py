"""A small LiteX design around the module, simulated with the bundle's RTL."""

from pathlib import Path

import pytest
from litex.build.generic_platform import GenericPlatform, Pins
from litex.gen import LiteXModule
from litex.soc.interconnect import stream
from migen import ClockDomain

from polargen.litex import Encoder
from simulation import LINK, NR, RUNTIME, UNROLLED, bundle_with_frames, passes


class Top(LiteXModule):
    """The encoder with a FIFO behind it, in a module that has the ports of an encoder."""

    def __init__(self, platform, names):
        ports = {name: platform.request(name) for name in names}
        self.cd_sys = ClockDomain("sys")
        self.comb += [self.cd_sys.clk.eq(ports["aclk"]), self.cd_sys.rst.eq(~ports["aresetn"])]
        self.encoder = encoder = Encoder(platform, "out")
        self.queue = queue = stream.SyncFIFO(encoder.source.description, depth=4)
        self.comb += encoder.source.connect(queue.sink)
        self.comb += ports["frame_error"].eq(encoder.frame_error)
        if "m_axis_tready" not in ports:
            self.comb += queue.source.ready.eq(1)

        for name, port in ports.items():
            prefix, _, field = name.rpartition("_t")
            if prefix == "m_axis":
                signal, is_input = getattr(queue.source, field), field == "ready"
            elif prefix in ("s_axis", "s_axis_ctrl"):
                endpoint = encoder.sink if prefix == "s_axis" else encoder.ctrl
                signal, is_input = getattr(endpoint, field), field != "ready"
            else:
                continue
            self.comb += signal.eq(port) if is_input else port.eq(signal)


@pytest.mark.parametrize("line", [LINK, NR, RUNTIME, UNROLLED])
def test_a_design_around_the_module_encodes(line):
    bundle, frames = bundle_with_frames(line)
    for frame in frames:
        for number, beat in enumerate(frame.output):
            beat["tfirst"] = int(number == 0)
    if line == LINK:
        # The packet gets a further beat, which the encoder drops and reports.
        frames[0].input.append(dict(frames[0].input[-1]))
        frames[0].input[-2]["tlast"] = 0

    ports = {**bundle.ports, "m_axis_tfirst": 1}
    io = [(name, 0, Pins(width)) for name, width in ports.items()]
    platform = GenericPlatform("device", io, name="board")
    Path("top.v").write_text(platform.get_verilog(Top(platform, ports), name="top").main_source)
    sources = [source[0] for source in platform.sources]
    assert passes(["top.v", *sources], "top", frames, errors=int(line == LINK))
