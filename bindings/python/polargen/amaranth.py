"""A generated encoder as an Amaranth component. It needs the package `amaranth`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from amaranth.hdl import ClockSignal, Instance, Module, ResetSignal, Signal
from amaranth.lib import data, stream, wiring

from ._bundle import Bundle

if TYPE_CHECKING:
    from ._options import Path

__all__ = ["Encoder"]


class Encoder(wiring.Component):
    """The encoder of a bundle, given as its manifest or as its folder, in the domain `sync`.

    `s_axis` and `m_axis` are streams. A payload has a field for each signal of the AXI4-Stream
    port: `data` and `last`, and any of `keep`, `user`, `dest` and `id`. An encoder for 5G NR also
    has the stream `s_axis_ctrl`, whose payload is the control word. `frame_error` is an output.

    A platform gets the Verilog files by itself. For any other tool they are `bundle.rtl_files`.
    """

    def __init__(self, manifest: Path) -> None:
        self.bundle = bundle = Bundle(manifest)

        def signature(name: str) -> Any:
            layout = data.StructLayout(bundle._payload(name))
            return stream.Signature(layout, always_ready=f"{name}_tready" not in bundle.ports)

        members = {
            "s_axis": wiring.In(signature("s_axis")),
            "m_axis": wiring.Out(signature("m_axis")),
            "frame_error": wiring.Out(1),
        }
        if control_bits := bundle.ports.get("s_axis_ctrl_tdata"):
            members["s_axis_ctrl"] = wiring.In(stream.Signature(control_bits))
        super().__init__(members)

    def elaborate(self, platform: Any) -> Any:
        m, bundle = Module(), self.bundle
        # Many platforms never assert the reset of a domain, but the encoder needs one cycle of it.
        started = Signal(reset_less=True)
        m.d.sync += started.eq(1)
        inputs = {
            "aclk": ClockSignal(),
            "aresetn": started & ~ResetSignal(allow_reset_less=True),
            "s_axis_tvalid": self.s_axis.valid,
            "m_axis_tready": self.m_axis.ready,
            **{f"s_axis_t{name}": self.s_axis.p[name] for name in bundle._payload("s_axis")},
        }
        outputs = {f"m_axis_t{name}": self.m_axis.p[name] for name in bundle._payload("m_axis")}
        # These have no meaning before that reset.
        flags = {
            "s_axis_tready": self.s_axis.ready,
            "m_axis_tvalid": self.m_axis.valid,
            "frame_error": self.frame_error,
        }
        if "s_axis_ctrl_tdata" in bundle.ports:
            inputs["s_axis_ctrl_tdata"] = self.s_axis_ctrl.payload
            inputs["s_axis_ctrl_tvalid"] = self.s_axis_ctrl.valid
            flags["s_axis_ctrl_tready"] = self.s_axis_ctrl.ready
        for port, flag in flags.items():
            if port in bundle.ports:
                outputs[port] = Signal(name=f"raw_{port}")
                m.d.comb += flag.eq(outputs[port] & started)

        m.submodules.encoder = Instance(
            bundle.name,
            *(("i", port, value) for port, value in inputs.items() if port in bundle.ports),
            *(("o", port, value) for port, value in outputs.items()),
        )
        if platform is not None:
            for path in bundle.rtl_files:
                platform.add_file(path.name, path.read_bytes())
        return m
