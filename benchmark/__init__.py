"""The benchmark of area and speed. `scripts/benchmark` runs it."""
