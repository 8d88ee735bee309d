"""The code's rules, in the report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from interop.display import Display
from verification.project.under_code import risk_category
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.report.step5.acceptance_tables import acceptance_blocks
from verification.step5.verdict.code_rules import RULES, STATUS
from verification.step5.verification import Verification


def code_summary(verification: Verification) -> Text:
    """How far the run is a code check, for the first screen."""
    if (code := verification.design.project.rules) is None:
        return Text("This is no code check: the project has no [code], so no code's rules apply.")
    counts = Counter(rule.met for rule in verification.rules)
    parts = ", ".join(f"{counts[met]} {status}" for met, status in STATUS.items() if counts[met])
    text = f"Rules of {code.title} for histories with dampers: {parts}. The report lists each."
    if code.objective:
        category = risk_category(verification.design.project)
        text = f"The objective is {code.objective}, in risk category {category}. {text}"
    return Text(text, is_caution=counts[None] > 0)


def rule_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """Each rule of the project's code, if it has one."""
    if (code := verification.design.project.rules) is None:
        return
    yield Heading(f"Rules of {code.title}")
    table = RULES.only("rule", "found", "clause", "source", "status")
    caption = (
        "Compare each rule that you rely on with the standard itself: the column Source says what "
        "our wording rests on. The engineer must check each rule that is marked as not checked."
    )
    yield ReportTable.of(table, verification.rules, display, caption, labels=4)
    yield from acceptance_blocks(verification, display)
