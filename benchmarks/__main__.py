"""Prints the figures of docs/performance.md. Name some benchmarks to run only those."""

from __future__ import annotations

import argparse
import os
import platform

from benchmarks.cases import ON_ALL_CORES, ON_ONE_CORE
from benchmarks.harness import Plan, one_core

BENCHMARKS = ON_ALL_CORES | ON_ONE_CORE

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
parser.add_argument("--rounds", type=int, default=3, help="how often each side is timed")
parser.add_argument("--against", metavar="COMMIT", help="also time whole commands at this commit")
options = parser.parse_args()
if unknown := [name for name in options.names if name not in BENCHMARKS]:
    parser.error(f"no benchmark is called {unknown[0]}")
if options.rounds < 1:
    parser.error("--rounds must be 1 or more")
plan = Plan(options.rounds, options.against)

machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
print(f"Python {platform.python_version()}, {machine}; the median of {plan.rounds} rounds\n")
print("| Benchmark | Measured |\n|---|---|")
for name in options.names or BENCHMARKS:
    with one_core(name in ON_ONE_CORE):
        for row in BENCHMARKS[name](plan):
            print(f"| {' | '.join(row)} |", flush=True)
