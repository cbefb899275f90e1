"""Error rates, simulated in tasks that any executor can run."""

from __future__ import annotations

import collections
import functools
import json
import os
import uuid
from collections.abc import Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import of_value
from ._code import Code, checked_code
from ._remarks import tell

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# An executor does not say how many workers it has. So a point starts with a few tasks, and each
# result allows one more to wait.
FIRST_WAITING_TASKS = 4
MOST_WAITING_TASKS = 1024


class PointTasks:
    """One point of a curve. Threads share it, and other processes get a copy with each task."""

    def __init__(self, code: Code, words: list[str], index: int) -> None:
        self.code, self.words, self.index = code, words, index
        # Dask merges tasks with equal arguments, so one run could cancel those of another.
        self.identity = uuid.uuid4()

    @functools.cached_property
    def point(self) -> _native.Point:
        return self.code._source.model.points(self.words)[self.index]

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if key != "point"}

    def run(self, executor: Executor, surplus: list[Future[Any]]) -> dict[str, Any]:
        """Counts the results in the order of the frames, until a limit is reached.

        The tasks whose results it has not taken are added to `surplus`.
        """
        point, start, allowed = self.point, 0, FIRST_WAITING_TASKS
        waiting: collections.deque[tuple[int, Future[Any]]] = collections.deque()
        try:
            while True:
                while len(waiting) < allowed and start < point.expected_blocks:
                    # The first tasks are short, as a point with many errors needs few frames.
                    blocks = min(1 + start // 2, point.blocks_per_task)
                    end = min(start + blocks, point.expected_blocks)
                    waiting.append((end, executor.submit(simulate_blocks, self, start, end)))
                    start = end
                report = point.count(waiting[0][0], waiting[0][1].result())
                waiting.popleft()
                if report is not None:
                    return dict(json.loads(report))
                allowed = min(allowed + 1, MOST_WAITING_TASKS)
        finally:
            surplus.extend(task for _, task in waiting)
            point.stop()


def simulate_blocks(tasks: PointTasks, start: int, end: int) -> list[tuple[int, int]] | None:
    return tasks.point.wrong_frames(start, end)


def ber(
    code: Code,
    snr: str | ArrayLike | None = None,
    *,
    list: int | Sequence[int] | None = None,
    errors: int | None = None,
    frames: int | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
) -> list[dict[str, Any]]:
    """Simulate the error rate for BPSK over AWGN, and return the points of `polargen ber --json`.

    `snr` is Eb/N0 in dB: a number, a list, or a range such as "1:0.5:3". `list` is the list size
    of the decoder, and several sizes give one curve after another. A point ends after `errors`
    frame errors or `frames` frames. The defaults are those of the command: "0:0.5:4", a list of 1,
    100 errors and the seed 1. Without `frames`, a point that has no error ends its curve.

    `executor` may be any `concurrent.futures.Executor`, such as `client.get_executor()` of Dask.
    Each task uses one core. The default is a thread for each core. The counts depend only on the
    seed, and not on the executor or on its number of workers.
    """
    code = checked_code(code)
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise ValueError(f"the executor is of type {type(executor).__name__}, which has no submit")
    of_code = {keyword: code._frame.get(keyword) for keyword in ("code", "channel", "a", "e")}
    limits = {**of_code, "errors": errors, "frames": frames, "seed": seed}
    common = [word for keyword, value in limits.items() for word in _words(keyword, value)]
    # Every value is checked before the first frame is simulated.
    curves = [_curve(code, [*common, *size], snr) for size in _each("list", list)]
    if executor is not None:
        return _run(curves, executor, ends_early=frames is None)
    with ThreadPoolExecutor(_cores()) as threads:
        return _run(curves, threads, ends_early=frames is None)


def _cores() -> int | None:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()


def _words(keyword: str, value: object) -> list[str]:
    return [] if value is None else [str(argument) for argument in of_value(keyword, value)]


def _each(keyword: str, value: object) -> list[list[str]]:
    """A command line for each of the values. A string may list several, with commas."""
    if isinstance(value, str):
        value = value.split(",")
    return [[word] for word in _words(keyword, value)] or [[]]


def _curve(code: Code, words: list[str], snr: object) -> list[PointTasks]:
    curve = []
    for snr_words in _each("snr", snr):
        for index, point in enumerate(code._source.model.points([*words, *snr_words])):
            curve.append(PointTasks(code, [*words, *snr_words], index))
            curve[-1].point = point
    return curve


def _run(
    curves: list[list[PointTasks]], executor: Executor, ends_early: bool
) -> list[dict[str, Any]]:
    points: list[dict[str, Any]] = []
    surplus: list[Future[Any]] = []
    try:
        for curve in curves:
            while curve:
                points.append(curve[0].run(executor, surplus))
                curve = _rest(curve[1:], points[-1]) if ends_early else curve[1:]
        # These are few, so they may finish. Dask logs an error if a task ends as it is cancelled.
        while surplus:
            surplus[-1].exception()
            surplus.pop()
    finally:
        for task in reversed(surplus):
            task.cancel()
    return points


def _rest(curve: list[PointTasks], finished: dict[str, Any]) -> list[PointTasks]:
    """Leaves out the points above one that had no error, as the command does."""
    lower = [tasks for tasks in curve if tasks.point.ebn0_db <= finished["ebn0_db"]]
    if finished["frame_errors"] > 0 or lower == curve:
        return curve
    tell(
        f"warning: no frame had an error at {finished['ebn0_db']:g} dB, "
        "so the curve ends there; raise the limit with frames"
    )
    return lower
