"""Names the layers and entities of a drawing that take no part in the frame."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from fivestep_core.ledger import Note
from interop.dxf.entities import Drawing
from interop.dxf.layers import LINE_ROLES, Layer, default_layer, is_centre_lines, mapped_layer
from interop.unused import Effect, Unused, unused_notes

_ANNOTATION = re.compile(r"M?TEXT|ATT.*|.*DIMENSION|.*LEADER|TOLERANCE|VIEWPORT|.*TABLE|WIPEOUT")
_SET_A_ROLE = "If it holds a part of the frame, give it a role under [layers]."


def _hidden(drawing: Drawing, mapping: Mapping[str, Layer]) -> Iterator[Unused]:
    """The entries on hidden figures, which are left out.

    They are warnings on a layer that would have been part of the structure.
    """
    for name, count in drawing.hidden.items():
        role = (mapped_layer(name, mapping) or default_layer(name)).role
        advice = f'{count} objects on layer "{name}" are frozen, switched off or invisible.'
        effect = Effect.HARMLESS if role == "ignore" else Effect.UNKNOWN
        yield Unused("The drawing", "hidden part of layer", name, effect, advice)


def _ignored_layer(name: str, has_lines: bool, is_mapped: bool) -> Unused:
    if is_mapped:
        return Unused("The drawing", "layer", name, Effect.HARMLESS, 'Its role is "ignore".')
    could_be_members = has_lines and ("infill" in name.lower() or is_centre_lines(name))
    effect = Effect.UNKNOWN if could_be_members else Effect.HARMLESS
    advice = f"By its name, a layer like this holds no members. {_SET_A_ROLE}"
    return Unused("The drawing", "layer", name, effect, advice)


def _figures(
    drawing: Drawing, layers: Mapping[str, Layer], mapping: Mapping[str, Layer]
) -> Iterator[Unused]:
    counts = Counter((figure.layer, figure.kind, figure.entity) for figure in drawing.figures)
    with_lines = {name for name, kind, _ in counts if kind == "path"}
    for (name, kind, entity), count in counts.items():
        role, place = layers[name].role, f'Layer "{name}"'
        if role == "ignore":
            yield _ignored_layer(name, name in with_lines, bool(mapped_layer(name, mapping)))
        elif entity == "INSERT":
            continue  # what its block holds is judged
        elif role in LINE_ROLES and kind == "curve":
            advice = (
                f'Redraw these {count} curves or solids as lines, or set the layer to "ignore".'
            )
            yield Unused(f'layer "{name}"', "entity type", entity, Effect.LOST, advice)
        elif role in LINE_ROLES and kind == "outline":
            advice = f"{count} faces are not members, and add no stiffness."
            yield Unused(place, "entity type", entity, advice=advice)
        elif role in LINE_ROLES and kind == "mark":
            # Marks on a layer of their own stand for something, such as supports or columns.
            effect = Effect.HARMLESS if name in with_lines else Effect.UNKNOWN
            advice = 'Only lines are members. A layer of supports needs the role "support".'
            yield Unused(place, "entity type", entity, effect, advice)
        elif role == "floor" and (kind == "curve" or entity == "CIRCLE"):
            advice = "A slab's outline has straight sides: an arc in a polyline becomes its chord."
            yield Unused(place, "curve", entity, advice=advice)
        elif role == "floor" and kind == "mark":
            yield Unused(place, "entity type", entity, Effect.HARMLESS)
        elif role == "support" and kind == "curve" and "POLYLINE" not in entity:
            effect = Effect.HARMLESS if name in with_lines else Effect.UNKNOWN
            yield Unused(place, "entity type", entity, effect, "Mark a support with a point.")


def _unknown_entities(
    drawing: Drawing, layers: Mapping[str, Layer], mapping: Mapping[str, Layer]
) -> Iterator[Unused]:
    outlined = {figure.layer for figure in drawing.figures if figure.kind != "mark"}
    harmless: Counter[str] = Counter()
    for (name, entity), count in drawing.ignored.items():
        role = (layers.get(name) or mapped_layer(name, mapping) or default_layer(name)).role
        is_shading = entity == "HATCH" and (name in outlined or role in LINE_ROLES)
        if role == "ignore" or is_shading or _ANNOTATION.fullmatch(entity):
            harmless[entity] += count
        else:
            advice = "Only lines, polylines, faces and points are read."
            yield Unused(f'Layer "{name}"', "entity type", entity, advice=advice)
    if harmless:
        counts = ", ".join(f"{count} {entity}" for entity, count in sorted(harmless.items()))
        advice = f"They are text, dimensions and the like: {counts}."
        for entity in sorted(harmless):
            yield Unused("The drawing", "entity type", entity, Effect.HARMLESS, advice)


def passed_over_notes(
    drawing: Drawing, layers: Mapping[str, Layer], mapping: Mapping[str, Layer]
) -> list[Note]:
    """The ledger's entries. `layers` are the drawing's, and `mapping` is the project's [layers]."""
    unused = [
        *_figures(drawing, layers, mapping),
        *_hidden(drawing, mapping),
        *_unknown_entities(drawing, layers, mapping),
    ]
    for name in drawing.filled_layouts:
        advice = "Only the model space is read."
        unused.append(Unused("The drawing", "layout", name, Effect.HARMLESS, advice))
    for key, layer in mapping.items():
        if not any(mapped_layer(name, {key: layer}) for name in (*layers, *drawing.hidden)):
            advice = "It matches no layer with lines or points."
            unused.append(Unused("[layers]", "key", key, advice=advice))
    return unused_notes(unused)
