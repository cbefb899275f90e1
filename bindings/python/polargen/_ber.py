"""Error rates, simulated in tasks that any executor can run."""

from __future__ import annotations

import collections
import functools
import json
import os
import uuid
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import of_value
from ._code import Code, checked_code
from ._remarks import tell

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# An executor does not say how many workers it has. So a point starts with a few tasks, and each
# result allows one more to wait, which keeps the needless work below the work that was needed.
FIRST_WAITING_TASKS = 4
MOST_WAITING_TASKS = 1024


class PointTasks:
    """One point of a curve. Threads share it, and other processes get a copy with each task."""

    def __init__(self, code: Code, words: list[str], index: int) -> None:
        self.code, self.words, self.index = code, words, index
        # Dask merges tasks with equal arguments, even if one of them has just been cancelled.
        self.identity = uuid.uuid4()

    @functools.cached_property
    def point(self) -> _native.Point:
        return self.code._source.model.points(self.words)[self.index]

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if key != "point"}

    def block_ranges(self) -> Iterator[tuple[int, int]]:
        """The first tasks are short, as a point with many errors needs only a few frames."""
        start = 0
        while start < self.point.blocks:
            end = start + min(1 + start // 2, self.point.blocks_per_task)
            yield start, end
            start = end

    def run(self, executor: Executor) -> dict[str, Any]:
        """Counts the results in the order of the frames, until a limit is reached."""
        ranges, allowed = self.block_ranges(), FIRST_WAITING_TASKS
        waiting: collections.deque[tuple[int, Future[Any]]] = collections.deque()
        try:
            while True:
                while len(waiting) < allowed and (blocks := next(ranges, None)):
                    waiting.append((blocks[1], executor.submit(simulate_blocks, self, *blocks)))
                end, task = waiting[0]
                report = self.point.count(end, task.result())
                waiting.popleft()
                if report is not None:
                    return dict(json.loads(report))
                allowed = min(allowed + 1, MOST_WAITING_TASKS)
        finally:
            # The last task goes first, so that no free worker starts one in the meantime.
            for _, task in reversed(waiting):
                task.cancel()
            self.point.stop()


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
    limits = {"code": code._frame.get("code"), "errors": errors, "frames": frames, "seed": seed}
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
    points = []
    for curve in curves:
        while curve:
            point, curve = curve[0].run(executor), curve[1:]
            points.append(point)
            lower = [tasks for tasks in curve if tasks.point.ebn0_db <= point["ebn0_db"]]
            if ends_early and point["frame_errors"] == 0 and lower != curve:
                curve = lower
                tell(
                    f"warning: no frame had an error at {point['ebn0_db']:g} dB, "
                    "so the curve ends there; raise the limit with frames"
                )
    return points
