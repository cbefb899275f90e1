"""`ber` gives the points of the command, on any executor."""

import multiprocessing
import os
import re
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster

import polargen
from support import command, report

CODE = polargen.Code(n=64)


@pytest.mark.parametrize(
    "code, options, line",
    [
        (dict(n=32), {}, "--n 32"),
        (dict(n=64), dict(snr=np.array([0.1 + 0.2, 2.3]), seed=7), "--n 64 --snr 0.3:2:3 --seed 7"),
        (dict(n=64), dict(snr=-1, errors=1), "--n 64 --snr -1 --errors 1"),
        (dict(n=64), dict(snr="4:5:14", frames=1001), "--n 64 --snr 4:5:14 --frames 1001"),
        (dict(n=64), dict(snr=12), "--n 64 --snr 12"),
        (dict(nr="dci", a=40, e=108), dict(snr=2), "--nr dci --a 40 --e 108 --snr 2"),
        (dict(puncture_to=50), dict(snr=2, frames=1e3), "--puncture-to 50 --snr 2 --frames 1000"),
        (dict(n=64, bit_reversed=True), dict(snr=3), "--n 64 --bit-reversed --snr 3"),
        (
            dict(shorten_to=[50, 100], k=[30, 60], crc="crc6", code=1),
            dict(snr=[1, 2], list=[1, 4], errors=30),
            "--shorten-to 50,100 --k 30,60 --crc crc6 --code 1 --snr 1:1:2 --list 1,4 --errors 30",
        ),
    ],
)
def test_the_points_are_those_of_the_command(code, options, line):
    assert polargen.ber(polargen.Code(**code), **options) == report(f"ber {line}")["points"]


def test_a_point_without_errors_ends_the_curve_above_it():
    with pytest.warns(polargen.PolargenWarning, match="no frame had an error at 12 dB"):
        points = polargen.ber(CODE, snr=[12, 13, 1])
    assert points[::-1] == report("ber --n 64 --snr 1:11:23")["points"]


@pytest.mark.parametrize("workers", [1, 3])
def test_threads_and_processes_give_the_same_points_without_the_users_files(workers):
    Path("set.txt").write_text("7 11 13 14 15\n")
    expected = report("ber --n 16 --info-set set.txt --snr 1:4:5")["points"]
    code = polargen.Code(n=16, info_set="set.txt")
    os.remove("set.txt")
    spawn = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(workers), ProcessPoolExecutor(workers, spawn)):
        with executor:
            assert polargen.ber(code, snr=[1, 5], executor=executor) == expected


def run_unless_first(marker, task, *args):
    """The first worker to get such a task is killed while it has it."""
    try:
        with open(marker, "x") as file:
            file.write(str(os.getpid()))
    except FileExistsError:
        return task(*args)
    os.kill(os.getpid(), signal.SIGKILL)


class WithOneFatalTask(Executor):
    def __init__(self, executor, number, marker):
        self.executor, self.tasks_before, self.marker = executor, number, marker

    def submit(self, task, *args):
        self.tasks_before -= 1
        if self.tasks_before == -1:
            return self.executor.submit(run_unless_first, self.marker, task, *args)
        return self.executor.submit(task, *args)


def test_a_dask_cluster_gives_the_same_points_although_a_worker_is_killed(tmp_path):
    command("gen --n 64")
    expected = report("ber --from out --snr 3:2:5 --errors 300")["points"]
    code = polargen.load("out")
    os.rename("out", "elsewhere")
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        workers = set(client.run(os.getpid).values())
        # The sixth task has frames that the first point needs.
        executor = WithOneFatalTask(client.get_executor(), 5, tmp_path / "killed")
        assert polargen.ber(code, snr=[3, 5], errors=300, executor=executor) == expected
        assert int((tmp_path / "killed").read_text()) in workers
        assert polargen.ber(code, snr=[3, 5], errors=300, executor=client) == expected


@pytest.mark.parametrize("snr", [0, 4, 12])
def test_few_frames_are_simulated_in_vain_and_no_task_is_left_behind(snr):
    class Recording(ThreadPoolExecutor):
        def submit(self, function, point, start, end):
            tasks[start, end] = super().submit(function, point, start, end)
            return tasks[start, end]

    tasks = {}
    with Recording(2) as executor:
        (point,) = polargen.ber(CODE, snr=snr, errors=300, executor=executor)
        assert all(task.done() and not task.cancelled() for task in tasks.values())
    in_vain = 64 * sum(end - start for start, end in tasks) - point["frames"]
    # Four blocks of 64 frames are always under way.
    assert 0 <= in_vain < 4 * 64 + point["frames"] / 4


def test_a_failed_task_ends_an_endless_point_and_cancels_the_other_tasks():
    class FailsFirst(Executor):
        def submit(self, *_):
            submitted.append(Future())
            if len(submitted) == 1:
                submitted[0].set_exception(MemoryError("on a worker"))
            return submitted[-1]

    submitted = []
    with pytest.raises(MemoryError, match="on a worker"):
        polargen.ber(CODE, snr=20, frames=2**64 - 1, executor=FailsFirst())
    assert len(submitted) > 1 and all(task.cancelled() for task in submitted[1:])


@pytest.mark.parametrize(
    "options, reason",
    [
        (dict(snr=[1, 41]), "Eb/N0 goes from -30 to 40 dB"),
        (dict(snr=float("nan")), "'nan' for '--snr"),
        (dict(snr=[]), "snr is an empty list"),
        (dict(snr=[[1, 2]]), "snr has [1, 2]"),
        (dict(list=33), "'33' for '--list"),
        (dict(errors=0), "'0' for '--errors"),
        (dict(frames=2.5), "'2.5' for '--frames"),
        (dict(seed=-1), "'-1' for '--seed"),
        (dict(executor=4), "the executor is of type int"),
        (dict(code=polargen.Code(nr="dci", a=40)), "dci needs --e"),
    ],
)
def test_a_bad_option_is_named_before_any_task_is_submitted(options, reason):
    # The base class raises another error for any task.
    with pytest.raises(ValueError, match=re.escape(reason)):
        polargen.ber(**{"code": CODE, "executor": Executor(), **options})
