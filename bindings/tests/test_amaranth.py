"""A small Amaranth design around the component, simulated with the bundle's RTL."""

from pathlib import Path

import pytest
from amaranth.back import verilog
from amaranth.build import Clock, Pins, Resource
from amaranth.hdl import ClockDomain, Module, Signal
from amaranth.lib import fifo, wiring
from amaranth.vendor import LatticeICE40Platform

from polargen.amaranth import Encoder
from simulation import LINK, NR, RUNTIME, UNROLLED, bundle_with_frames, passes
from support import command


def write_design(bundle):
    """The encoder with a FIFO behind it, in a module that has the ports of an encoder."""
    m, ports = Module(), {name: Signal(width, name=name) for name, width in bundle.ports.items()}
    m.domains.sync = sync = ClockDomain()
    m.d.comb += [sync.clk.eq(ports["aclk"]), sync.rst.eq(~ports["aresetn"])]
    m.submodules.encoder = encoder = Encoder("out")
    layout = encoder.m_axis.payload.shape()
    m.submodules.queue = queue = fifo.SyncFIFO(width=layout.size, depth=2)
    if "m_axis_tready" in ports:
        wiring.connect(m, encoder.m_axis, queue.w_stream)
        m.d.comb += queue.r_en.eq(ports["m_axis_tready"])
        m.d.comb += ports["s_axis_tready"].eq(encoder.s_axis.ready)
    else:
        assert encoder.s_axis.signature.always_ready and encoder.m_axis.signature.always_ready
        m.d.comb += [queue.w_data.eq(encoder.m_axis.p), queue.w_en.eq(encoder.m_axis.valid)]
        m.d.comb += queue.r_en.eq(1)

    for name, _ in layout:
        m.d.comb += ports[f"m_axis_t{name}"].eq(layout(queue.r_data)[name])
    for name, _ in encoder.s_axis.payload.shape():
        m.d.comb += encoder.s_axis.payload[name].eq(ports[f"s_axis_t{name}"])
    m.d.comb += [
        encoder.s_axis.valid.eq(ports["s_axis_tvalid"]),
        ports["m_axis_tvalid"].eq(queue.r_rdy),
        ports["frame_error"].eq(encoder.frame_error),
    ]
    if "s_axis_ctrl_tdata" in ports:
        m.d.comb += [
            encoder.s_axis_ctrl.payload.eq(ports["s_axis_ctrl_tdata"]),
            encoder.s_axis_ctrl.valid.eq(ports["s_axis_ctrl_tvalid"]),
            ports["s_axis_ctrl_tready"].eq(encoder.s_axis_ctrl.ready),
        ]
    Path("top.v").write_text(verilog.convert(m, ports=list(ports.values())))
    return ["top.v", *encoder.bundle.rtl_files]


@pytest.mark.parametrize("line", [LINK, NR, RUNTIME, UNROLLED])
def test_a_design_around_the_component_encodes(line):
    bundle, frames = bundle_with_frames(line)
    assert passes(write_design(bundle), "top", frames)


def test_it_needs_no_reset_and_reports_a_malformed_frame():
    bundle, frames = bundle_with_frames(LINK)
    # The packet gets a further beat, which the encoder drops.
    frames[0].input.append(dict(frames[0].input[-1]))
    frames[0].input[-2]["tlast"] = 0
    assert passes(write_design(bundle), "top", frames, has_reset=False, errors=1)


def test_a_platform_gets_the_verilog():
    class Board(LatticeICE40Platform):
        device, package, default_clk = "iCE40HX8K", "CT256", "clk"
        resources, connectors = [Resource("clk", 0, Pins("J3", dir="i"), Clock(12e6))], []

    command("gen --n 16 --parallel 2")
    m = Module()
    m.submodules += [Encoder("out"), Encoder("out")]
    plan = Board().prepare(m)
    for file in Path("out/polar_encoder.f").read_text().split():
        name = Path(file).name
        assert plan.files[name] == Path("out", file).read_bytes()
        assert f"read_verilog {name}" in " ".join(plan.files["top.ys"].split())
