"""Drive a generated encoder with cocotbext-axi under Icarus, and exit non-zero if it is wrong."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

from encoder import MANIFEST_VARIABLE


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("manifest", type=Path, help="the NAME.json of a bundle")
    parser.add_argument("--seed", type=int, default=1, help="of the frames and the pauses")
    args = parser.parse_args()
    manifest: Path = args.manifest.resolve()
    try:
        fields = json.loads(manifest.read_text())
        name = fields["name"]
        files = manifest.with_name(f"{name}.f").read_text().split()
    except (OSError, ValueError, KeyError, TypeError) as error:
        parser.error(f"{args.manifest} is not the manifest of a whole bundle: {error}")

    runner = get_runner("icarus")
    with tempfile.TemporaryDirectory() as folder:
        runner.build(
            sources=[manifest.parent / file for file in files],
            hdl_toplevel=name,
            build_dir=folder,
            timescale=("1ns", "1ps"),
        )
        results = runner.test(
            test_module="nr_streams" if "nr" in fields else "streams",
            hdl_toplevel=name,
            seed=args.seed,
            extra_env={MANIFEST_VARIABLE: str(manifest)},
        )
        tests, failures = get_results(results)
    return int(tests == 0 or failures > 0)


if __name__ == "__main__":
    sys.exit(main())
