"""What the loss of any one damper does, beside the intact design."""

from __future__ import annotations

from collections.abc import Iterator

from interop.display import Display
from verification.analysis.responses.catalogue import RESPONSES
from verification.report.page.check_text import check_value
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.step5.verification import Verification


def loss_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The worst drift, stroke and force with one damper lost, if the project asks for them."""
    design = verification.design
    if not design.project.analysis.damper_loss:
        return
    yield Heading("Loss of any one damper", 3)
    rows = []
    for effect in verification.loss_effects:
        response, level = RESPONSES[effect.response], design.levels[effect.level].label
        values = (effect.intact, effect.value, effect.limit)
        rows.append(
            [
                f"{level}: {response.title}" if level else response.title,
                *(effect.direction, effect.lost, effect.place),
                *("" if v is None else check_value(v, response.kind, display) for v in values),
            ]
        )
    if rows:
        header = ["Response", "Shaking along", "Lost", "Worst at"]
        header += ["Intact, nominal", "With the loss, nominal", "Limit"]
        yield ReportTable(header, rows, labels=4)
    yield Text(
        "The damper is missing from the start, at nominal properties and with no accidental "
        "eccentricity. Every loss was run under every record. A damper's limit here is its "
        "rating. A case that collapses is not in the table."
    )
