"""What an encoder must answer, worked out from its manifest and the definition of the code."""

import json
from dataclasses import dataclass
from pathlib import Path

MANIFEST_VARIABLE = "POLARGEN_MANIFEST"


@dataclass(frozen=True)
class Frame:
    """The words of tdata and tuser, in the order of travel."""

    data: list[int]
    user: list[int]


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
class Encoder:
    name: str
    n: int
    p: int
    info_set: list[int]
    frozen_values: list[int]
    systematic: bool
    packed: bool
    descending: bool
    emit_u: bool
    runtime_code: bool

    @staticmethod
    def read(manifest: Path) -> "Encoder":
        fields = json.loads(manifest.read_text())
        values = fields["frozen_values"] or "0" * (fields["n"] - fields["k"])
        return Encoder(
            name=fields["name"],
            n=fields["n"],
            p=fields["parallel"],
            info_set=fields["info_set"],
            frozen_values=[int(digit) for digit in values],
            systematic=fields["systematic"],
            packed=fields["input"] == "packed",
            descending=fields["order"] == "descending",
            emit_u=fields["emit_u"],
            runtime_code=fields["runtime_code"],
        )

    @property
    def beats(self) -> int:
        """The length of the longest input frame."""
        return -(-(len(self.info_set) if self.packed else self.n) // self.p)

    def completed_beats(self, beats: int) -> int:
        """The length that a frame has once the encoder has added its zeros."""
        return 1 << (beats - 1).bit_length() if self.runtime_code else self.beats

    def answer(self, frame: Frame) -> Frame:
        zeros = [0] * (self.completed_beats(len(frame.data)) - len(frame.data))
        known = self._bits(frame.data + zeros)
        info = set(self.info_set)
        mask = [int(i in info) for i in range(self.n)]
        if self.runtime_code:
            mask = self._bits(frame.user + zeros)
        if self.packed:
            message, frozen = iter(known), iter(self.frozen_values)
            known = [next(message if is_info else frozen) for is_info in mask]
        x, u = solve(known, mask if self.systematic else [0] * len(mask))
        return Frame(self._words(x), self._words(u) if self.emit_u else [])

    def _bits(self, words: list[int]) -> list[int]:
        lowest_first = words[::-1] if self.descending else words
        return [word >> lane & 1 for word in lowest_first for lane in range(self.p)]

    def _words(self, bits: list[int]) -> list[int]:
        starts = range(0, len(bits), self.p)
        words = [sum(bits[start + lane] << lane for lane in range(self.p)) for start in starts]
        return words[::-1] if self.descending else words
