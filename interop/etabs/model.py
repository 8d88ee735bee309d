"""An ETABS model: read once, then given as the frame that each case sees."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

from fivestep_core.errors import InputError
from fivestep_core.frame.given_sections import GivenSection
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note
from fivestep_core.loading.loads import NotedLoads
from fivestep_core.structure.gravity import with_gravity
from interop.csi.applied import ramp_as_static, state_not_known
from interop.csi.grid_lines import read_grid_lines
from interop.csi.loading import Loading
from interop.csi.mass import with_mass
from interop.csi.merging import Junctions
from interop.csi.mesh import Mesh
from interop.csi.nonlinear import Patterns, needs_gravity, under_gravity, usual_gravity
from interop.csi.objects import ObjectModel
from interop.csi.table_files import read_tables
from interop.csi.tables import CsiRow, merge
from interop.csi.unread import References, of_undefined_cases
from interop.etabs.areas import read_areas
from interop.etabs.eccentricity import semi_rigid_floors
from interop.etabs.frame_sections import FrameSections
from interop.etabs.frames import add_automatic_offsets, read_frames
from interop.etabs.functions import ramped_patterns
from interop.etabs.hinges import read_hinges
from interop.etabs.joints import read_joints
from interop.etabs.keys import TEXT_REVIEW, text_review
from interop.etabs.lateral_loads import SeismicPatterns
from interop.etabs.layout import Layout
from interop.etabs.links import read_links
from interop.etabs.loads import factored, read_patterns
from interop.etabs.mass_source import mass_source
from interop.etabs.materials import Materials
from interop.etabs.panel_zones import read_panel_zones
from interop.etabs.templates import place_templates
from interop.etabs.text import is_e2k, parse_e2k, without_log
from interop.etabs.workbook import translate_tables
from interop.etabs.workbook_keys import EXPORT_REVIEW
from interop.files import decode, read_bytes
from interop.tables.grids import is_workbook
from interop.tables.table import plain_label


def _read_layout(path: Path, model: ObjectModel) -> Layout:
    is_text = path.is_file() and not is_workbook(data := read_bytes(path))
    if not (is_text and is_e2k(content := decode(without_log(data), path).content)):
        return translate_tables(read_tables(path), model.ledger)
    return place_templates(*parse_e2k(content, path.name))


def _read_objects(layout: Layout, model: ObjectModel, given: Sequence[GivenSection]) -> None:
    materials = Materials(layout.tables, model.ledger)
    read_joints(layout, model)
    sections = FrameSections(layout.tables, materials, model.ledger, given)
    read_frames(layout, model, sections)
    read_areas(layout, model, materials)
    read_links(layout, model)
    junctions = Junctions(model)
    add_automatic_offsets(layout, junctions)
    read_hinges(layout, model, sections)
    read_panel_zones(layout, junctions)
    read_patterns(layout, model)
    if layout.tables.rows("THCASE", "RSCASE"):
        for row in layout.tables.rows("DYNAMICS"):
            row.take("Modes", "ModeType")  # those cases run on these modes, and say so
    mass_source(layout, model)  # so that its faults are named with the others


def _unread_notes(layout: Layout, keys_too: bool) -> list[Note]:
    if layout.export:
        return EXPORT_REVIEW.of_model(layout.export, keys_too)
    return text_review(layout).of_model(layout.tables, keys_too)


class EtabsModel:
    """The objects, mesh and load cases of an ETABS file."""

    def __init__(self, path: Path, given: Sequence[GivenSection] = ()) -> None:
        self.path = path
        self.objects = ObjectModel(path.name)
        self._given = tuple(given)
        model, ledger = self.objects, self.objects.ledger
        unread: list[Note] = []
        with ledger.gathering():
            self.layout = layout = _read_layout(path, model)
            _read_objects(layout, model, given)
            unread = _unread_notes(layout, keys_too=not ledger.is_faulty)
        ledger.stop_if_faulty(path.name, *unread)
        self._notes = [*layout.tables.notes, *unread]
        with ledger.gathering():
            self.loading = Loading(Mesh(model))
        ledger.stop_if_faulty(path.name)
        rows = layout.tables.grouped("Name", "LOADCASE")
        self.cases = rows if layout.export or layout.tables.rows("LOADPATTERN") else {}
        self.functions = layout.tables.grouped("Name", "FUNCTION")
        self._frames: dict[tuple[str, ...], Frame] = {}
        self.combinations = layout.tables.grouped("Name", "COMBO")
        for name, seismic in layout.tables.grouped("Name", "SEISMIC").items():
            model.patterns[name].automatic = partial(self._seismic_steps, seismic)

        for rows_of_case in self.cases.values():
            if merge(rows_of_case).word("Type").startswith("modal"):
                for row in rows_of_case:
                    row.take("Accel", "LoadPat", "Link")  # they only start Ritz vectors

    @cached_property
    def _references(self) -> References:
        tables = self.layout.tables
        cases = {**tables.grouped("Name", "SEISMIC"), **self.combinations, **self.cases}
        return {
            **dict.fromkeys(("initcond", "modalcase", "loadcase", "loadcombo", "combo"), cases),
            "spec": tables.grouped("Name", "RSCASE"),
            **dict.fromkeys(("loadpat", "load"), tables.grouped("Name", "SEISMIC")),
            **dict.fromkeys(("func", "func1", "func2", "func3"), self.functions),
            "masssource": tables.grouped("Name", "MASSSOURCE", "MASSSOURCELOAD"),
        }

    @cached_property
    def _of_undefined_cases(self) -> list[Note]:
        """The warning on lines of load cases that the model does not define.

        Only the first line of a case has its type, so a mistyped name starts a case with no type.
        """
        tables = self.layout.tables
        return of_undefined_cases(
            rows[0]
            for cases in (self.cases, self.combinations, tables.grouped("Name", "THCASE"))
            for rows in cases.values()
            if not any("type" in row.cells for row in rows)
        )

    def unread_in(self, *names: str) -> list[Note]:
        """The notes on the unread keys of these cases. Call it once they have been read."""
        tables = self.layout.tables
        titles = ["COMBO", "THCASE", "RSCASE", *["LOADCASE"] * bool(self.cases)]
        titles += ["SEISMIC"] * self.patterns_are_cases
        rows = [row for row in tables.rows(*titles) if row.label("Name") in names]
        if self.layout.export:  # its mass sources are reviewed with the model
            return EXPORT_REVIEW.of_rows(rows, {**self._references, "masssource": {}})
        if any("numberoutputsteps" in row.cells for row in rows):
            rows += tables.rows("MODELHINGESINLINKS")
        return [*TEXT_REVIEW.of_rows(rows, self._references), *self._of_undefined_cases]

    @cached_property
    def patterns_are_cases(self) -> bool:
        """Whether each load pattern is a static case of its name, since the file defines none."""
        if not self.layout.export:
            return not self.cases
        return all(rows[0].cells["type"] != "Linear Static" for rows in self.cases.values())

    @cached_property
    def semi_rigid(self) -> dict[str, list[str]]:
        """The nodes of each semi-rigid diaphragm, by its label."""
        return semi_rigid_floors(self.layout, self.loading)

    def _seismic_steps(self, rows: list[CsiRow]) -> list[NotedLoads]:
        frame = self.once(("unloaded",), partial(self.unloaded, None))
        modal_frame = partial(self.stressed, self.modal_case)
        return SeismicPatterns(self.layout, frame, modal_frame, self.semi_rigid).steps(rows)

    @property
    def modal_case(self) -> CsiRow | None:
        """The case called "Modal", or else the first modal case, if there is any.

        It is None for exported tables, which lack the nonlinear cases that it may start from.
        """
        if self.layout.export:
            return None
        modal = [
            row
            for rows in self.cases.values()
            if (row := merge(rows)).word("Type").startswith("modal")
        ]
        return max(modal, key=lambda row: row.word("Name") == "modal", default=None)

    def _preset_p_delta(self, frame: Frame) -> Frame:
        rows = self.layout.tables.rows("PDELTA")
        method = merge(rows).word("Method", "None") if rows else "none"
        if method.startswith("noniterative"):
            frame = with_gravity(frame, p_delta=True)
        elif method != "none":
            patterns = factored(rows, "Load", "Factor")
            frame = self.loading.with_p_delta(frame, patterns, "the preset loads")
        if any(row.text("Method") for row in rows):
            for row in rows:
                row.take("Load", "Factor")  # only the iterative method has a use for them
        if export := self.layout.export:
            return frame.noting(*EXPORT_REVIEW.of_rows(export.starting("P-Delta Option"), {}))
        return frame.noting(*TEXT_REVIEW.of_rows(rows, {}))

    def earlier_cases(self, case: CsiRow) -> list[str]:
        """The chain of cases from whose end this one starts, earliest first."""
        chain: list[str] = []
        while case.word("InitCond", "None") not in ("none", "preset"):
            if self.layout.export:
                raise case.error("a case that starts from another is read only from the .e2k file.")
            if (name := case.known("InitCond", self.cases, "case")) in chain:
                raise case.error(
                    "its chain of initial cases is circular: a case starts from itself."
                )
            chain.insert(0, name)
            case = merge(self.cases[name])
        return chain

    def is_nonlinear_static(self, name: str) -> bool:
        """Whether the case with this name is nonlinear static."""
        return merge(self.cases[name]).word("Type") == "nonlinearstatic"

    def is_ramp(self, name: str) -> bool:
        """Whether the case with this name is a history that only raises load patterns slowly."""
        try:
            return bool(ramped_patterns(self, self.cases[name]))
        except InputError:  # a case that is not run may lack the file of its function
            return False

    def patterns_of(self, name: str) -> Patterns:
        """The factored patterns that are on the frame after a static case or a slow ramp."""
        if not self.is_ramp(name):
            return factored(self.cases[name], "LoadPat", "SF")
        for row in self.cases[name]:
            row.take_all()  # its damping and its steps do not change its end
        return ramped_patterns(self, self.cases[name])

    def _after_case(self, frame: Frame, case: CsiRow) -> Frame:
        chain = self.earlier_cases(case)
        if not all(map(self._is_plain_load, chain)):
            return frame.noting(state_not_known(chain[-1]))
        frame = frame.noting(*map(ramp_as_static, filter(self.is_ramp, chain)))
        if merge(self.cases[chain[-1]]).word("NLGeomType", "None") == "none":
            return frame
        patterns = (pair for name in chain for pair in self.patterns_of(name))
        return self.loading.with_p_delta(frame, patterns, f'case "{chain[-1]}"')

    def is_controlled(self, name: str) -> bool:
        """Whether the case with this name is under displacement control."""
        return merge(self.cases[name]).word("LoadControl", "Full") != "full"

    def _is_plain_load(self, name: str) -> bool:
        return (
            not self.is_controlled(name) if self.is_nonlinear_static(name) else self.is_ramp(name)
        )

    def _starts(self) -> Iterator[tuple[str, Patterns]]:
        for rows in self.cases.values():
            name = plain_label(merge(rows).text("InitCond"))
            is_plain = name in self.cases and self._is_plain_load(name)
            if is_plain and merge(self.cases[name]).word("InitCond", "None") == "none":
                yield name, self.patterns_of(name)

    def usual_gravity(self) -> tuple[Patterns, str]:
        """The factored patterns that load the model's hinges, and their source in words."""
        return usual_gravity(self.loading, self._starts())

    def frame(self) -> Frame:
        """The frame as the modal case sees it, with gravity on any hinges."""
        modal = self.modal_case
        frame, used = self.stressed(modal), [modal.label("Name")] if modal else []
        if needs_gravity(frame):
            patterns, origin = self.usual_gravity()
            frame = under_gravity(self.loading, frame, patterns, origin, is_usual=True)
            for name in [name for name, own in self._starts() if own == patterns][:1]:
                merge(self.cases[name]).take("NLGeomType")  # a project has its own P-Delta option
                used.append(name)
        return frame.noting(*self.unread_in(*used))

    def once(self, key: tuple[str, ...], make: Callable[[], Frame]) -> Frame:
        """The frame under `key`, made only once, since hundreds of cases may share it."""
        if key not in self._frames:
            self._frames[key] = make()
        return self._frames[key]

    def stressed(self, case: CsiRow | None) -> Frame:
        """The frame with a case's mass, and the P-Delta stiffness that the case starts with."""
        key = (case.text("MassSource"), case.text("InitCond")) if case else ()
        return self.once(("stressed", *key), lambda: self._stressed(case))

    def _stressed(self, case: CsiRow | None) -> Frame:
        frame = self.unloaded(case)
        if case is None or case.word("InitCond", "Preset") == "preset":
            return self._preset_p_delta(frame)
        return frame if case.word("InitCond") == "none" else self._after_case(frame, case)

    def unloaded(self, case: CsiRow | None) -> Frame:
        """The frame with a case's mass, and with no gravity on it."""
        source = mass_source(self.layout, self.objects, case.text("MassSource") if case else "")
        frame = replace(
            with_mass(self.loading, source),
            source=self.path,
            given_sections=self._given,
            named_levels=tuple(sorted(self.layout.levels.items(), key=lambda pair: pair[1])),
            grid_lines=read_grid_lines(self.layout.export or self.layout.tables),
        ).noting(*self._notes)
        if (mass := sum(node.mass[0] for node in frame.nodes)) < 0.98 * self.layout.stated_mass:
            text = (
                f"some mass: the tables give {mass / 1e3:.5g} t, but ETABS's own summary has "
                f"{self.layout.stated_mass / 1e3:.5g} t. A table of loads may be missing."
            )
            frame = frame.noting(Note("unsupported", text))
        return frame
