"""The panels that the viewer shades, beside the dampers that their names give in a project file."""

import json
from dataclasses import replace

import numpy as np

import fivestep as fs
from fivestep.project_file.parsing import parse_project_file
from fivestep.viewing import model_scene
from fivestep_core.building.chevrons import dampers_in
from fivestep_core.building.panels import chosen_panels
from interop.display import Display
from tests.helpers.models import runner
from verification.design.layout import lay_out


def dampers_in_bays(structure, bays):
    """The dampers that `lay_out` adds for these bays."""
    return dampers_in(structure, chosen_panels(structure, bays))


def building(frame, bays=()):
    """The structure that `size` sizes, with its dampers in place."""
    return lay_out(fs.Project(frame, bays=bays), runner())


def _read_back(lines, folder):
    path = folder / "project.toml"
    path.write_text("[dampers]\nbays = [\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")
    return parse_project_file(path)[0].dampers.bays


def _upright_lines(frame):
    """The lower and the upper end of each member and each shell's side that rises steeply."""
    pairs = [(member.node_i, member.node_j) for member in frame.members]
    pairs += [
        (shell.nodes[n - 1], label) for shell in frame.shells for n, label in enumerate(shell.nodes)
    ]
    ends = np.array(
        [sorted((frame.node[label].point for label in pair), key=lambda p: p[2]) for pair in pairs]
    )
    spans = ends[:, 1] - ends[:, 0]
    return ends[spans[:, 2] > np.hypot(spans[:, 0], spans[:, 1])]


def _is_on_posts(frame, uprights, foot, head):
    """From the geometry alone: whether something rises from the foot and up to the head."""
    if {foot, head} <= {end for own in frame.isolators for end in (own.node_i, own.node_j)}:
        return True
    low, high = (np.array(frame.node[label].point) for label in (foot, head))
    for end, share in ((low, 0.3), (high, 0.7)):
        z = low[2] + share * (high[2] - low[2])
        cut = uprights[(uprights[:, 0, 2] <= z) & (z <= uprights[:, 1, 2])]
        spans = cut[:, 1] - cut[:, 0]
        reached = cut[:, 0] + spans * ((end[2] - cut[:, 0, 2]) / spans[:, 2])[:, None]
        # A column may be set off from its joint by half its width.
        if not (np.linalg.norm(reached - end, axis=1) <= 0.5).any():
            return False
    return True


def shaded_and_placed(frame, folder):
    """The diagonals that are shaded, the dampers' ends, and how many dampers lie between posts.

    Every bay is written once as a pair, and once with all the storeys that can be picked.
    """
    scene = model_scene(frame, Display("si"))
    labels, bays = scene["nodes"], scene["layout"]["bays"]
    names = [json.dumps(bay["between"], ensure_ascii=False) for bay in bays]
    storeys = [", ".join(str(panel[0] + 1) for panel in bay["panels"]) for bay in bays]
    tables = [f'{{ between = {n}, storeys = "{s}" }}' for n, s in zip(names, storeys, strict=True)]
    structure = building(frame, _read_back(names, folder))
    dampers = structure.frame.dampers[len(frame.dampers) :]
    bare = replace(structure, frame=replace(structure.frame, dampers=frame.dampers))
    dampers += dampers_in_bays(bare, _read_back(tables, folder))
    usual = [panel for bay in bays for panel in bay["panels"] if panel[0] in bay["usual"]]
    every = [panel for bay in bays for panel in bay["panels"]]
    shaded = [
        (labels[panel[3]], labels[panel[5]])
        for panels in (usual, every)
        for panel in sorted(panels, key=lambda panel: panel[0])
    ]
    placed, uprights = [(d.node_i, d.node_j) for d in dampers], _upright_lines(structure.frame)
    return shaded, placed, sum(_is_on_posts(structure.frame, uprights, *ends) for ends in placed)
