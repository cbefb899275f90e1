"""The keywords, for type checkers and editors. docs/interface.md says what each option means."""

from collections.abc import Sequence
from os import PathLike
from typing import Literal, TypedDict

from numpy.typing import ArrayLike
from typing_extensions import TypeAlias

Path: TypeAlias = str | PathLike[str]
List: TypeAlias = Path | ArrayLike
BitOrder: TypeAlias = Literal["lsb-first", "msb-first"]

class NrFrameOptions(TypedDict, total=False):
    channel: str | None
    a: int | None
    e: int | None
    rnti: int | None
    cell_id: int | None
    c_init: int | None
    unscrambled: bool | None
    ssb_index: int | None
    l_max: int | None
    sfn: int | None
    half_frame: int | None
    k_ssb_msb: int | None
    pdcch_repetition: int | None

class FrameOptions(NrFrameOptions, total=False):
    code: int | None

class CodeOptions(FrameOptions, total=False):
    n: int | None
    k: int | Sequence[int] | None
    shorten_to: int | Sequence[int] | None
    puncture_to: int | Sequence[int] | None
    codeword_order: Literal["natural", "bit-reversed"] | None
    pattern: List | Sequence[List] | None
    pattern_name: str | Sequence[str] | None
    crc: str | int | None
    crc_init: str | int | None
    crc_xor: str | int | None
    construction: str | None
    design_snr: float | None
    info_set: List | Sequence[List] | None
    frozen_set: List | Sequence[List] | None
    reliability: List | None
    index_base: Literal[0, 1] | None
    reliability_order: str | None
    list_name: str | Sequence[str] | None
    radix: str | int | None
    mask_word_bits: int | None
    bit_reversed: bool | None
    non_systematic: bool | None
    frozen_values: List | Sequence[List] | None
    nr: str | Sequence[str] | None
    scramble: bool | None

class HardwareOptions(TypedDict, total=False):
    parallel: int | None
    core: str | None
    input: Literal["packed", "aligned"] | None
    order: Literal["descending", "ascending"] | None
    bus_width: int | None
    bit_order: BitOrder | None
    id_bits: int | None
    emit_u: bool | None
    runtime_code: bool | None
    no_backpressure: bool | None
    target: str | None
    clock_mhz: float | None
    name: str | None
    no_bus_width: bool | None
    no_id_bits: bool | None
    no_emit_u: bool | None
    no_runtime_code: bool | None
    backpressure: bool | None
