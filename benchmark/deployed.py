"""Measures the codes of two deployed modems, and rewrites the README's table, which shows one."""

import os
import sys

from . import limits, points
from .checks import report
from .hardware import HEADER, PAGE, summary_row
from .pages import fill, table


def run() -> bool:
    if "POLARGEN_REFERENCE_DATA" not in os.environ:
        sys.exit("set POLARGEN_REFERENCE_DATA to the folder that has the modems' codes in `links`")
    fill(PAGE, "deployed", table(HEADER, map(summary_row, points.DEPLOYED)))
    fill("README.md", "headlines", table(HEADER, map(summary_row, points.HEADLINES)))
    return report(limits.deployed_checks())
