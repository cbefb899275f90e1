"""Turns keywords into arguments for the command's own parser, which checks their values."""

from __future__ import annotations

import difflib
import io
import os
import reprlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from . import _native

# For each group of options, whether each keyword is a "switch", a "file" or a "value".
KINDS: dict[str, dict[str, str]] = {"code": {}, "frame": {}, "hardware": {}}
for _group, _name, _kind in _native.options():
    KINDS[_group][_name.replace("-", "_")] = _kind

# The command reads these in hexadecimal, even without "0x".
HEXADECIMAL = {"crc", "crc_init", "crc_xor"}


@dataclass(frozen=True)
class Argument:
    """One option with one value. If there is `content`, the value is the name of its file."""

    keyword: str
    value: str | None = None
    content: bytes | None = None
    # Whether the content is an array from the caller that could be a list of indices.
    has_indices: bool = False

    def __str__(self) -> str:
        flag = "--" + self.keyword.replace("_", "-")
        return flag if self.value is None else f"{flag}={self.value}"


def arguments(group: str, options: Mapping[str, object]) -> list[Argument]:
    """The arguments for keywords of one group. A keyword whose value is None is left out."""
    kinds = KINDS[group]
    found: list[Argument] = []
    for keyword, value in options.items():
        if keyword in ("from", "from_"):
            raise ValueError(f"there is no option {keyword}; read a manifest with polargen.load")
        if keyword not in kinds:
            raise ValueError(_unknown(group, keyword))
        if value is not None:
            found.extend(_of_keyword(kinds, keyword, value))
    return found


def words(group: str, options: Mapping[str, object]) -> list[str]:
    """The same as text, for a group that reads no file."""
    return [str(argument) for argument in arguments(group, options)]


def of_value(keyword: str, value: object) -> list[Argument]:
    """The arguments for a number, a string, or a list of either."""
    return [Argument(keyword, _text(keyword, item)) for item in _items(keyword, value)]


def counts_from_zero(given: Sequence[Argument]) -> bool:
    """Whether the indices come from Python, so that their base must not be detected.

    The command has one base for all lists, and refuses it if there are only masks.
    """
    keywords = {argument.keyword for argument in given}
    sets = [one for one in given if one.keyword in ("info_set", "frozen_set", "reliability")]
    patterns = [one for one in given if one.keyword == "pattern"]
    if "index_base" in keywords or any(one.content is None for one in sets + patterns):
        return False
    if patterns:
        return all(one.has_indices for one in patterns)
    return bool(sets) and "mask_word_bits" not in keywords and all(one.has_indices for one in sets)


def path_text(keyword: str, value: object) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise ValueError(f"{keyword} is {reprlib.repr(value)}, but it must be a path")
    if not os.fspath(value):
        raise ValueError(f"{keyword} is empty, but it must be a path")
    return os.fsdecode(value)


def _unknown(group: str, keyword: str) -> str:
    for other, kinds in KINDS.items():
        if keyword in kinds:
            taker = "generate" if other == "hardware" else "Code"
            return f"{keyword} is a {other} option; give it to polargen.{taker}"
    close = difflib.get_close_matches(keyword, KINDS[group], n=1)
    return f"there is no {group} option {keyword}" + (f"; use {close[0]}" if close else "")


def _of_keyword(kinds: Mapping[str, str], keyword: str, value: object) -> Iterator[Argument]:
    is_boolean = isinstance(value, (bool, np.bool_))
    # False must also switch off what a manifest has switched on.
    opposite = keyword.removeprefix("no_") if keyword.startswith("no_") else f"no_{keyword}"
    if is_boolean and not value and kinds.get(opposite) == "switch":
        yield Argument(opposite)
    elif kinds[keyword] == "switch":
        if not is_boolean:
            raise ValueError(f"{keyword} is {reprlib.repr(value)}, but it must be True or False")
        if value:
            yield Argument(keyword)
    elif kinds[keyword] == "file":
        yield from _files(keyword, value)
    else:
        yield from of_value(keyword, value)


def _is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, (str, bytes, bytearray))


def _items(keyword: str, value: object) -> list[object]:
    if not (isinstance(value, (Sequence, np.ndarray)) and _is_list(value)):
        return [value]
    if len(value) == 0:
        raise ValueError(f"{keyword} is an empty list; give at least one value")
    return list(value)


def _text(keyword: str, value: object) -> str:
    if isinstance(value, (np.generic, np.ndarray)) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, (str, int, float)):
        raise ValueError(f"{keyword} has {reprlib.repr(value)}, but it takes numbers or strings")
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, int):
        return hex(value) if keyword in HEXADECIMAL else str(int(value))
    return value if isinstance(value, str) else repr(value)


def _files(keyword: str, value: object) -> Iterator[Argument]:
    """A list of numbers becomes a NumPy file, so that the reader of code files checks it too."""
    if isinstance(value, (str, os.PathLike)):
        yield Argument(keyword, path_text(keyword, value))
        return
    if isinstance(value, (set, frozenset)) and keyword.endswith("_set"):
        value = list(value)
    # MATLAB gives a list as a column, which is not meant as many lists of one number.
    if isinstance(value, np.ndarray) and value.shape[1:] == (1,):
        value = np.asarray(value).ravel()
    items = _items(keyword, value)
    if all(isinstance(item, (str, os.PathLike)) or _is_list(item) for item in items):
        for item in items:
            yield from _files(keyword, item)
        return
    numbers = np.asarray(value)
    if numbers.ndim != 1 or numbers.dtype.kind not in "biuf":
        raise ValueError(
            f"{keyword} is {reprlib.repr(value)}, but it must be a path or a list of numbers"
        )
    content = io.BytesIO()
    np.save(content, numbers)
    is_mask = numbers.dtype.kind == "b" or (len(numbers) > 2 and numbers.max() <= 1)
    has_indices = not is_mask and np.array_equal(numbers, np.floor(numbers))
    yield Argument(keyword, f"{keyword}-array", content.getvalue(), has_indices)
