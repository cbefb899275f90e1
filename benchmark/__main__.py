"""Runs the named parts of the benchmark, and fails if any figure misses its limit."""

import sys

from . import asic, deployed, hardware, nr, nr_additions, python, sending, software

PARTS = {
    "hardware": hardware.run,
    "nr": nr.run,
    "nr-additions": nr_additions.run,
    "sending": sending.run,
    "software": software.run,
    "python": python.run,
    "deployed": deployed.run,
    "asic": asic.run,
    "long": hardware.run_long,
}


def main() -> None:
    names = sys.argv[1:] or [name for name in PARTS if name != "long"]
    if not set(names) <= set(PARTS):
        sys.exit(f"the parts of the benchmark are {', '.join(PARTS)}")
    results = [PARTS[name]() for name in names]
    if not all(results):
        sys.exit("at least one figure misses its limit; see the tables above")


if __name__ == "__main__":
    main()
