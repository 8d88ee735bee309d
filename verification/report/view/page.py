"""A scene as a file beside the results, and as one page that needs no network."""

from __future__ import annotations

import json
from importlib import resources
from pathlib import Path
from typing import Any

from fivestep_core.errors import InputError
from interop.files import read_text
from verification.report.view.scene import SCENE_FORMAT

SCENE_FILE = "view.json"
_SCENE_FORMATS = (1, SCENE_FORMAT)  # the first has no layout, and is still played
# Each uses those before it as it starts.
_SCRIPTS = ("scene", "camera", "motion", "layout", "gestures", "traces", "figures", "plan", "page")


def scene_text(scene: dict[str, Any]) -> str:
    """A scene as JSON that is safe inside a script element, whatever its labels are."""
    return json.dumps(scene, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def read_scene(folder: Path) -> dict[str, Any]:
    """The scene in a folder of results."""
    path = folder / SCENE_FILE
    remedy = "Run `fivestep verify` again."
    if not path.exists():
        raise InputError(f"{folder}: these results have no {SCENE_FILE} to play. {remedy}")
    try:
        scene = json.loads(read_text(path).content)
        scene_text(scene)
    except (ValueError, RecursionError):
        scene = None
    if not (isinstance(scene, dict) and scene.get("format") in _SCENE_FORMATS and "title" in scene):
        raise InputError(f"{path}: is damaged, or is not one of ours. {remedy}")
    return scene


def view_html(scene: dict[str, Any]) -> str:
    """The page, with Plotly inside it."""
    import jinja2
    from plotly.offline import get_plotlyjs

    files = resources.files(__package__)
    template = jinja2.Environment(autoescape=True).from_string(
        files.joinpath("view.html").read_text(encoding="utf-8")
    )
    scripts = (files / "scripts" / f"{name}.js" for name in _SCRIPTS)
    return template.render(
        title=scene["title"],
        scene=scene_text(scene),
        plotly=get_plotlyjs(),
        script="\n".join(script.read_text(encoding="utf-8") for script in scripts),
    )
