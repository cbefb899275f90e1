"""The code options that a model is built from, in a form that another machine can build too."""

from __future__ import annotations

import functools
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from . import _native
from ._arguments import KINDS, Argument
from ._remarks import SCRATCH_PREFIX, without_scratch_folders


class Source:
    """A pickle of it holds the content of every file, and the model is built on first use."""

    def __init__(self, arguments: tuple[Argument, ...]) -> None:
        self.arguments = arguments

    @staticmethod
    def read(arguments: Sequence[Argument]) -> Source:
        """Builds the model from the user's files, and keeps a copy of each."""
        model = _build(arguments)
        source = Source(tuple(_with_content(argument, model) for argument in arguments))
        source.model = model
        return source

    @functools.cached_property
    def model(self) -> _native.Model:
        return _rebuild(self.arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        for argument in self.arguments:
            if _lacks_content(argument):
                raise ValueError(
                    f"the code cannot be sent to another process, as {argument.keyword} was read "
                    f"from {argument.value}, which is not a regular file"
                )
        return Source, (self.arguments,)


def _lacks_content(argument: Argument) -> bool:
    return KINDS["code"][argument.keyword] == "file" and argument.content is None


def _with_content(argument: Argument, model: _native.Model) -> Argument:
    if not _lacks_content(argument):
        return argument
    path = model.manifest() or Path(str(argument.value))
    # A pipe can be read only once.
    if not path.is_file():
        return argument
    return replace(argument, value=path.name, content=path.read_bytes())


def _build(arguments: Sequence[Argument]) -> _native.Model:
    if all(argument.content is None for argument in arguments):
        return _native.Model([str(argument) for argument in arguments])
    with tempfile.TemporaryDirectory(prefix=SCRATCH_PREFIX) as folder:
        words = []
        for number, argument in enumerate(arguments):
            if argument.content is not None:
                path = Path(folder, str(number), str(argument.value))
                path.parent.mkdir()
                path.write_bytes(argument.content)
                argument = replace(argument, value=str(path))
            words.append(str(argument))
        try:
            return _native.Model(words)
        except ValueError as error:
            raise ValueError(without_scratch_folders(str(error))) from None


# A worker gets the same code with every task, and a construction can take long.
_rebuild = functools.lru_cache(maxsize=8)(_build)
