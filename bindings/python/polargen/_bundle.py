"""A generated encoder, as a testbench or a larger design sees it."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from . import _bits
from ._arguments import words
from ._code import Code, load

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from . import _options


@dataclass(frozen=True)
class Frame:
    """The beats of one frame, in the order in which they travel.

    A beat gives the value of each signal of its stream apart from the handshake, such as
    `{"tdata": 0x5A, "tlast": 0}`.
    """

    input: list[dict[str, int]]
    """The beats to send on `s_axis`."""
    output: list[dict[str, int]]
    """The beats that must come out of `m_axis`."""
    control: int | None
    """For 5G NR, the word to send on `s_axis_ctrl`."""


class Bundle:
    """A bundle that polargen has written, given as its manifest or as its folder."""

    code: Code
    """The code, as `load` gives it."""
    name: str
    """The name of the top module."""
    ports: dict[str, int]
    """The width of each port of the top module."""

    def __init__(self, manifest: _options.Path) -> None:
        self.code = load(manifest)
        model = self.code._source.model
        self._folder = Path(str(model.manifest())).absolute().parent
        self._streams = model.streams(None)
        self.name = self._streams.name
        self.ports = dict(self._streams.ports)

    @property
    def rtl_files(self) -> list[Path]:
        """The Verilog files that the bundle's file list names, and those that they include."""
        return self._streams.rtl_files(self._folder)

    def _payload(self, stream: str) -> dict[str, int]:
        """The width of each signal of a stream apart from the handshake, such as "data"."""
        prefix = f"{stream}_t"
        return {
            port.removeprefix(prefix): width
            for port, width in self.ports.items()
            if port.startswith(prefix) and port not in (f"{prefix}valid", f"{prefix}ready")
        }

    def frame(
        self,
        message: ArrayLike,
        *,
        code: int | Code | None = None,
        tid: int | None = None,
        **options: Unpack[_options.NrFrameOptions],
    ) -> Frame:
        """Return the input beats of one message, and the output beats that they must give.

        `code` is the number of one of several codes. An encoder with `runtime_code` takes a `Code`
        instead, whose mask and length the frame then has. `tid` is the frame's tag, and is 0 by
        default. The other keywords describe a frame of 5G NR, as for `Code.select`.
        """
        array = _bits.as_array("message", message)
        if array.ndim != 1:
            raise ValueError(f"message has the shape {array.shape}, but a frame has one message")
        streams, chosen = self._streams, {**options, "code": code}
        if isinstance(code, Code):
            streams, chosen = self.code._source.model.streams(code._source.model), {**options}
        tag = self._tag(tid)
        control, *sides = streams.frame(
            words("frame", chosen), _bits.checked("message", array).tobytes()
        )
        sent, expected = (
            [{name: int.from_bytes(value, "little") for name, value in beat} | tag for beat in side]
            for side in sides
        )
        return Frame(sent, expected, control)

    def _tag(self, tid: object) -> dict[str, int]:
        if tid is None:
            return {}
        width = self.ports.get("s_axis_tid")
        if width is None:
            raise ValueError("tid is given, but the encoder has no tags; generate it with id_bits")
        if not isinstance(tid, (int, np.integer)) or not 0 <= int(tid) < 1 << width:
            raise ValueError(
                f"tid is {reprlib.repr(tid)}, but a tag of {width} bits "
                f"is an integer from 0 to {(1 << width) - 1}"
            )
        return {"tid": int(tid)}
