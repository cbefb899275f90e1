"""The extension module, which is built from ../src. It takes options as command-line arguments."""

from os import PathLike
from pathlib import Path
from typing import Any, final

import numpy as np
from numpy.typing import NDArray

__all__ = ["VERSION", "Model", "Point", "Selection", "Streams", "main", "options"]

VERSION: str

def options() -> list[tuple[str, str, str]]:
    """The group, the name and the kind of every code, frame and hardware option."""

def main(words: list[str]) -> int: ...

@final
class Model:
    def __new__(cls, arguments: list[str]) -> Model: ...
    @property
    def code_count(self) -> int: ...
    def manifest(self) -> Path | None: ...
    def check(self, arguments: list[str]) -> None: ...
    def select(self, arguments: list[str], message_bits: int | None) -> Selection: ...
    def generate(self, out: str, arguments: list[str]) -> str: ...
    def points(self, arguments: list[str]) -> list[Point]: ...
    def streams(self, other: Model | None) -> Streams: ...

@final
class Selection:
    @property
    def message_bits(self) -> int: ...
    @property
    def codeword_bits(self) -> int: ...
    @property
    def n(self) -> int: ...
    @property
    def k(self) -> int: ...
    @property
    def info_set(self) -> list[int]: ...
    def encode(self, messages: NDArray[Any], codewords: NDArray[np.uint8]) -> int | None:
        """Fill `codewords`, or return the position of the first element that is no bit."""

@final
class Point:
    @property
    def ebn0_db(self) -> float: ...
    @property
    def expected_blocks(self) -> int: ...
    @property
    def blocks_per_task(self) -> int: ...
    def wrong_frames(self, start: int, end: int) -> list[tuple[int, int]] | None:
        """The number and the bit errors of each wrong frame of these blocks, unless stopped."""

    def count(self, end: int, wrong: list[tuple[int, int]]) -> str | None:
        """Count the next blocks, up to `end`. Return the point as JSON if it is finished."""

    def stop(self) -> None: ...

@final
class Streams:
    @property
    def name(self) -> str: ...
    @property
    def ports(self) -> list[tuple[str, int]]: ...
    def rtl_files(self, folder: PathLike[str]) -> list[Path]: ...
    def frame(
        self, arguments: list[str], message: bytes
    ) -> tuple[int | None, list[list[tuple[str, bytes]]], list[list[tuple[str, bytes]]]]:
        """The control word, the input beats and the output beats."""
