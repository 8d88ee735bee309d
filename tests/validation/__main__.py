"""Writes docs/validation.md from the cases that the tests run.

With the names of some cases, it runs only those and any new ones, and keeps the others' tables.
"""

import re
import sys
from pathlib import Path

from tests.helpers.reference import ROOT
from tests.validation.case import all_cases
from tests.validation.cases_isolation import draw_pendulum_loops

CHAPTERS = (
    "Closed forms",
    "Independent solvers",
    "The papers",
    "Measurements",
    "Commercial results",
    "The two engines",
)


PAGE, NAMED = ROOT / "docs" / "validation.md", sys.argv[1:]
TABLES = dict(
    re.findall(
        r"(?ms)^### (.*?)\n.*?^(\| Quantity .*?)\n(?=^##|\Z)", PAGE.read_text("utf-8") + "\n"
    )
)


def section(case):
    yield f"### {case.title}\n\n{case.source}\n"
    if NAMED and case.rows.__name__ not in NAMED and case.title in TABLES:
        yield TABLES[case.title]
        return
    yield "| Quantity | Reference | Ours | Difference | Allowed |\n|---|--:|--:|--:|--:|"
    rows = list(case.rows())
    for row in rows:
        difference = f"{round(100 * row.difference, 2) + 0:+.2f} %" + (
            "" if row.ok else " **miss**"
        )
        cells = (
            f"{row.reference:.6g}",
            f"{row.ours:.6g}",
            difference,
            f"{'+' * row.at_most}{100 * row.tolerance:g} %",
        )
        yield f"| {row.quantity} | {' | '.join(cells)} |"
    yield ""
    for reason in dict.fromkeys(row.missed for row in rows if row.missed):
        yield f"Miss: {reason}\n"


lines = [(Path(__file__).parent / "preface.md").read_text(encoding="utf-8")]
for chapter in CHAPTERS:
    lines.append(f"## {chapter}\n")
    lines += [line for case in all_cases() if case.chapter == chapter for line in section(case)]
PAGE.write_text("\n".join(lines), encoding="utf-8")
if not NAMED:
    draw_pendulum_loops(ROOT / "docs" / "pictures" / "loops.png")
