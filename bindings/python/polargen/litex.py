"""A generated encoder as a LiteX module. It needs the packages `litex` and `migen`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from litex.gen import LiteXModule
from litex.soc.interconnect import stream
from migen import ClockSignal, If, Instance, ResetSignal, Signal

from ._bundle import Bundle

if TYPE_CHECKING:
    from ._options import Path

__all__ = ["Encoder"]

# LiteX calls a field that has one value for a whole packet a parameter.
PARAMETERS = ("dest", "id")


class Encoder(LiteXModule):
    """The encoder of a bundle, given as its manifest or as its folder, in the domain `sys`.

    `sink` and `source` are stream endpoints. Their payload has `data`, and any of `keep` and
    `user`. Their parameters are any of `dest` and `id`. An encoder for 5G NR also has the sink
    `ctrl`, whose `data` is the control word. `frame_error` is an output.

    The Verilog files are added to `platform`.
    """

    def __init__(self, platform: Any, manifest: Path) -> None:
        self.bundle = bundle = Bundle(manifest)
        self.frame_error = Signal(name="frame_error")
        self.sink = self._endpoint("s_axis", "sink")
        self.source = source = self._endpoint("m_axis", "source")
        streams = [("s_axis", self.sink, "i", "o"), ("m_axis", source, "o", "i")]
        if "s_axis_ctrl_tdata" in bundle.ports:
            self.ctrl = self._endpoint("s_axis_ctrl", "ctrl")
            streams.append(("s_axis_ctrl", self.ctrl, "i", "o"))

        ports = {
            "i_aclk": ClockSignal(),
            "i_aresetn": ~ResetSignal(),
            "o_frame_error": self.frame_error,
        }
        for prefix, endpoint, forward, backward in streams:
            for name in [*bundle._payload(prefix), "valid"]:
                ports[f"{forward}_{prefix}_t{name}"] = getattr(endpoint, name)
            if f"{prefix}_tready" in bundle.ports:
                ports[f"{backward}_{prefix}_tready"] = endpoint.ready
        self.specials += Instance(bundle.name, **ports)

        moves = source.valid & source.ready
        if "s_axis_tready" not in bundle.ports:
            self.comb += self.sink.ready.eq(1)
            moves = source.valid
        # AXI4-Stream does not mark the first beat of a packet.
        is_first = Signal(name="is_first", reset=1)
        self.sync += If(moves, is_first.eq(source.last))
        self.comb += source.first.eq(is_first)

        for path in bundle.rtl_files:
            platform.add_source(str(path))

    def _endpoint(self, prefix: str, name: str) -> Any:
        fields = [field for field in self.bundle._payload(prefix).items() if field[0] != "last"]
        description = stream.EndpointDescription(
            [field for field in fields if field[0] not in PARAMETERS],
            [field for field in fields if field[0] in PARAMETERS],
        )
        return stream.Endpoint(description, name=name)
