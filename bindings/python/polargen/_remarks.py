"""Passes on the notes and warnings that the command would print."""

from __future__ import annotations

import inspect
import logging
import os
import re
import tempfile
import warnings

# The start of the name of a temporary folder. It holds each file in a numbered subfolder.
SCRATCH_PREFIX = "polargen-code-"


class PolargenWarning(UserWarning):
    """Something that may be a mistake, such as a code file that looks inverted."""


def without_scratch_folders(text: str) -> str:
    """Shortens the path of each temporary file to its name, as the user never sees its folder."""
    start = re.escape(os.path.join(tempfile.gettempdir(), SCRATCH_PREFIX))
    return re.sub(rf"{start}\w+[/\\]\d+[/\\]", "", text)


def tell(line: str) -> None:
    """Logs a line that starts with "note: ", and issues any other as a warning."""
    line = without_scratch_folders(line)
    if line.startswith("note: "):
        logging.getLogger("polargen").info("%s", line.removeprefix("note: "))
        return
    # The warning points to the user's own call.
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(line.removeprefix("warning: "), PolargenWarning, stacklevel=level)
