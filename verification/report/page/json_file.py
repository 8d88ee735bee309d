"""The text of a JSON file."""

from __future__ import annotations

import json


def json_text(document: object) -> str:
    """Strict JSON: a value that is not finite is an error, since other programs cannot read it."""
    return json.dumps(document, indent=1, allow_nan=False) + "\n"
