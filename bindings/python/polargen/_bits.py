"""Checks the arrays that users give as messages."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def as_array(name: str, messages: ArrayLike) -> NDArray[Any]:
    """The messages as an array of at least one axis, with a type that could hold bits."""
    if np.ma.is_masked(messages):
        raise ValueError(f"{name} has masked elements, but every bit needs a value")
    array = np.asarray(messages)
    if array.ndim == 0:
        raise ValueError(
            f"{name} is {reprlib.repr(messages)}, but it must be an array or a list of bits"
        )
    if array.dtype.kind not in "biufO":
        raise ValueError(f"{name} has the type {array.dtype}, but a bit is the number 0 or 1")
    return array


def not_a_bit(name: str, array: NDArray[Any], position: int) -> ValueError:
    index = ", ".join(map(str, np.unravel_index(position, array.shape)))
    value = reprlib.repr(array.item(position))
    return ValueError(f"{name}[{index}] is {value}, but a bit is 0 or 1")


def checked(name: str, array: NDArray[Any]) -> NDArray[np.uint8]:
    """The bits as bytes. Every element must equal 0 or 1."""
    ones = array == 1
    is_bit = ones | (array == 0)
    if not is_bit.all():
        raise not_a_bit(name, array, int(np.argmin(is_bit)))
    bits: NDArray[np.uint8] = ones.view(np.uint8)
    return bits


def unsigned_elements(name: str, array: NDArray[Any]) -> NDArray[Any]:
    """The elements in a row, for the extension module, which checks integers as it reads them."""
    if array.dtype.kind not in "biu":
        array = checked(name, array)
    array = np.require(array, array.dtype.newbyteorder("="), ["C_CONTIGUOUS", "ALIGNED"])
    return array.reshape(-1).view(f"u{array.itemsize}")
