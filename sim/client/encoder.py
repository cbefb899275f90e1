"""A reference model of an encoder, built from its manifest and the definition of the code."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

MANIFEST_VARIABLE = "POLARGEN_MANIFEST"


@dataclass(frozen=True)
class Frame:
    """The units of tdata and tuser in transmission order: bytes in a byte stream, or words."""

    data: list[int]
    user: list[int]
    dest: int = 0
    tag: int = 0


def solve(known: list[int], x_is_known: list[int]) -> tuple[list[int], list[int]]:
    """Return x and u, where x[i] is the XOR of every u[j] whose j has all the one-bits of i."""
    n = len(known)
    x, u = [0] * n, [0] * n
    for i in reversed(range(n)):
        others = sum(u[j] for j in range(i + 1, n) if j & i == i) % 2
        u[i] = known[i] ^ others if x_is_known[i] else known[i]
        x[i] = u[i] ^ others
    return x, u


@dataclass(frozen=True)
class Crc:
    polynomial: int
    init: int
    xor: int

    @property
    def degree(self) -> int:
        return self.polynomial.bit_length() - 1

    def check_bits(self, message: list[int]) -> list[int]:
        """The remainder of message * D^L + init * D^len(message), with the final XOR."""
        rest = int("".join(map(str, message)), 2) << self.degree ^ self.init << len(message)
        while rest.bit_length() > self.degree:
            rest ^= self.polynomial << (rest.bit_length() - 1 - self.degree)
        return [(rest ^ self.xor) >> power & 1 for power in reversed(range(self.degree))]


@dataclass(frozen=True)
class Code:
    e: int
    mask: list[int]
    frozen_values: list[int]

    @staticmethod
    def read(fields: dict[str, Any]) -> "Code":
        n, info = fields["n"], set(fields["info_set"])
        values = fields["frozen_values"] or "0" * (n - len(info))
        mask = [int(i in info) for i in range(n)]
        return Code(fields.get("shorten_to") or n, mask, [int(digit) for digit in values])


@dataclass(frozen=True)
class Units:
    """How the bits of a frame are grouped on a stream: in bytes or in words, and with what tag."""

    p: int
    bus_width: int | None
    msb_first: bool
    descending: bool
    id_bits: int

    @staticmethod
    def read(fields: dict[str, Any]) -> "Units":
        msb_first = fields.get("bit_order") == "msb-first"
        descending = fields.get("order") == "descending"
        id_bits = fields.get("id_bits", 0)
        return Units(fields["parallel"], fields.get("bus_width"), msb_first, descending, id_bits)

    @property
    def bits(self) -> int:
        return 8 if self.bus_width else self.p

    @property
    def lanes(self) -> int:
        """The number of units in a beat."""
        return (self.bus_width or 8) // 8

    def _places(self) -> list[int]:
        """Where each bit of a unit lies in it."""
        return sorted(range(self.bits), reverse=self.msb_first)

    def unpack(self, units: list[int], count: int) -> list[int]:
        """The bits of `count` units, with zeros for those that are missing."""
        units = (units + [0] * count)[:count]
        lowest_first = units[::-1] if self.descending else units
        return [unit >> place & 1 for unit in lowest_first for place in self._places()]

    def pack(self, bits: list[int]) -> list[int]:
        parts = (bits[start : start + self.bits] for start in range(0, len(bits), self.bits))
        units = [
            sum(b << at for b, at in zip(part, self._places(), strict=False)) for part in parts
        ]
        return units[::-1] if self.descending else units


@dataclass(frozen=True)
class Encoder:
    codes: list[Code]
    crc: Crc | None
    wire: Units
    systematic: bool
    packed: bool
    emit_u: bool
    runtime_code: bool

    @staticmethod
    def read(manifest: Path) -> "Encoder":
        fields = json.loads(manifest.read_text())
        crc = fields.get("crc")
        return Encoder(
            codes=[Code.read(code) for code in [fields, *fields.get("other_codes", [])]],
            crc=Crc(**{key: int(value, 16) for key, value in crc.items()}) if crc else None,
            wire=Units.read(fields),
            systematic=fields["systematic"],
            packed=fields["input"] == "packed",
            emit_u=fields["emit_u"],
            runtime_code=fields["runtime_code"],
        )

    def number(self, dest: int) -> int:
        return dest if dest < len(self.codes) else 0

    def input_bits(self, dest: int) -> int:
        code = self.codes[self.number(dest)]
        return sum(code.mask) - (self.crc.degree if self.crc else 0) if self.packed else code.e

    def units(self, dest: int) -> int:
        """The length of a full input frame. With a run-time code, this is the longest frame."""
        return -(-self.input_bits(dest) // self.wire.bits)

    def completed_units(self, frame: Frame) -> int:
        """The length that a frame has once the encoder has added its zeros."""
        if self.runtime_code:
            return 1 << (len(frame.data) - 1).bit_length()
        return self.units(frame.dest)

    def is_malformed(self, frame: Frame) -> bool:
        lanes, whole = self.wire.lanes, self.completed_units(frame)
        fits = whole <= len(frame.data) <= -(-whole // lanes) * lanes
        return not fits or frame.dest != self.number(frame.dest)

    def expected_output(self, frame: Frame) -> Frame:
        code, units = self.codes[self.number(frame.dest)], self.completed_units(frame)
        known, mask = self.wire.unpack(frame.data, units)[: self.input_bits(frame.dest)], code.mask
        if self.runtime_code:
            mask = self.wire.unpack(frame.user, units)
        if self.packed:
            message = iter(known + (self.crc.check_bits(known) if self.crc else []))
            frozen = iter(code.frozen_values)
            known = [next(message if is_info else frozen) for is_info in mask]
        known += [0] * (len(mask) - len(known))
        x, u = solve(known, mask if self.systematic else [0] * len(mask))
        user = self.wire.pack(u[: code.e]) if self.emit_u else []
        return Frame(self.wire.pack(x[: code.e]), user, self.number(frame.dest), frame.tag)
