"""Codes: making them, encoding with them, and generating their hardware."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _bits, _native
from ._arguments import KINDS, Argument, arguments, counts_from_zero, path_text, words
from ._source import Source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray
    from typing_extensions import Unpack

    from ._options import CodeOptions, FrameOptions, HardwareOptions, Path


class Code:
    """What one encoder encodes: a polar code, several codes, or the 5G NR chain.

    The keywords are the code options of the `polargen` command:

        Code(n=1024, k=536, crc="crc24c")
        Code(n=256, info_set="info.txt")
        Code(n=8, info_set=[3, 5, 6, 7])
        Code(shorten_to=1000, k=[280, 536])
        Code(nr="dci", a=40, e=108, rnti=0x4601)

    An option that names a file also takes the numbers themselves, with indices from 0. The frame
    options of `select` may be given here too. A code never changes, threads may share it, and
    a pickle of it needs none of its files.
    """

    def __init__(self, **options: Unpack[CodeOptions]) -> None:
        frame = {key: value for key, value in options.items() if key in KINDS["frame"]}
        given = arguments("code", {key: options.get(key) for key in options if key not in frame})
        if counts_from_zero(given):
            given.append(Argument("index_base", "0"))
        self._set(Source.read(given), frame)

    def _set(self, source: Source, frame: Mapping[str, object]) -> Code:
        self._source = source
        self._frame = {key: value for key, value in frame.items() if value is not None}
        self._frame_words = words("frame", frame)
        self._selections: dict[int | None, _native.Selection] = {}
        if {"a", "e"} <= self._frame.keys():
            self._selection()
        elif self._frame:
            source.model.check(self._frame_words)
        return self

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_selections": {}}

    def __repr__(self) -> str:
        return (
            f"<polargen.Code {' '.join([*map(str, self._source.arguments), *self._frame_words])}>"
        )

    def _selection(self, message_bits: int | None = None) -> _native.Selection:
        """The code of a frame. For 5G NR, `message_bits` is the default of A."""
        key = None if self.code_count else message_bits
        if key not in self._selections:
            self._selections[key] = self._source.model.select(self._frame_words, key)
        return self._selections[key]

    def select(self, **options: Unpack[FrameOptions]) -> Code:
        """Return the same encoder, with these frame options for `encode`, `ber` and the sizes.

        `code` is the number of one of several codes, and is 0 by default. For 5G NR, options
        such as `channel`, `e`, `rnti` and `cell_id` describe the frame. Options that were given
        before stay, unless they are replaced. None removes one.
        """
        return Code.__new__(Code)._set(self._source, {**self._frame, **options})

    @property
    def code_count(self) -> int:
        """The number of codes that `select(code=...)` chooses among. It is 0 for 5G NR."""
        return self._source.model.code_count

    @property
    def message_bits(self) -> int:
        """The length of a message: K less any CRC, or A for 5G NR."""
        return self._selection().message_bits

    @property
    def codeword_bits(self) -> int:
        """The number of bits that are sent."""
        return self._selection().codeword_bits

    @property
    def n(self) -> int:
        """N, the length of the mother code."""
        return self._selection().n

    @property
    def k(self) -> int:
        """K, which includes any CRC. For 5G NR it is that of one code block."""
        return self._selection().k

    @property
    def info_set(self) -> NDArray[np.intp]:
        """The indices of u that are not frozen, ascending."""
        return np.array(self._selection().info_set, dtype=np.intp)

    def encode(self, messages: ArrayLike, **options: Unpack[FrameOptions]) -> NDArray[np.uint8]:
        """Encode an array of shape (..., message_bits) into one of (..., codeword_bits).

        Each element is a bit, and bit 0 of a frame comes first. The type may be Boolean, integer
        or floating point, but every value must be 0 or 1. The keywords are those of `select`.
        For 5G NR, `a` is the length of the last axis by default. The GIL is released meanwhile.
        """
        if options:
            return self.select(**options).encode(messages)
        array = _bits.as_array("messages", messages)
        selection = self._selection(array.shape[-1])
        if array.shape[-1] != selection.message_bits:
            raise ValueError(
                f"messages has the shape {array.shape}, but its last axis must be "
                f"the {selection.message_bits} bits of a message"
            )
        codewords = np.empty((*array.shape[:-1], selection.codeword_bits), np.uint8)
        wrong = selection.encode(_bits.unsigned_elements("messages", array), codewords.reshape(-1))
        if wrong is not None:
            raise _bits.not_a_bit("messages", array, wrong)
        return codewords


def checked_code(code: object) -> Code:
    if not isinstance(code, Code):
        raise ValueError(
            f"the code is of type {type(code).__name__}; get one from polargen.Code or load"
        )
    return code


def load(manifest: Path, **options: Unpack[FrameOptions]) -> Code:
    """Return the code of a manifest, which is given as its file or as the bundle's folder.

    The keywords are those of `Code.select`.
    """
    source = Source.read([Argument("from", path_text("manifest", manifest))])
    return Code.__new__(Code)._set(source, options)


def generate(code: Code, out: Path = "out", **options: Unpack[HardwareOptions]) -> dict[str, Any]:
    """Write the bundle of an encoder into the folder `out`, and return the report of `gen --json`.

    The keywords are the hardware options of the `polargen` command. The encoder has all the codes
    or 5G channels of `code`, whichever is selected. If that comes from `load`, the manifest gives
    the options that are not given here, and False switches one off, as in `bus_width=False`.
    """
    model = checked_code(code)._source.model
    report: dict[str, Any] = json.loads(
        model.generate(path_text("out", out), words("hardware", options))
    )
    return report
