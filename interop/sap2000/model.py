"""A SAP2000 model: read once, then given as the frame that each case sees."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note
from fivestep_core.loading.loads import NotedLoads
from interop.csi.applied import ramp_as_static, state_not_known
from interop.csi.grid_lines import read_grid_lines
from interop.csi.loading import Loading
from interop.csi.mass import with_mass
from interop.csi.mesh import Mesh
from interop.csi.nonlinear import Patterns, needs_gravity, under_gravity, usual_gravity
from interop.csi.objects import ObjectModel
from interop.csi.table_files import read_tables
from interop.csi.tables import CsiRow
from interop.csi.unread import References, of_undefined_cases
from interop.sap2000.areas import read_areas
from interop.sap2000.frames import read_frames
from interop.sap2000.functions import ramp_of
from interop.sap2000.hinges import read_hinges
from interop.sap2000.joints import Axes, read_joints
from interop.sap2000.keys import REVIEW
from interop.sap2000.links import read_links
from interop.sap2000.loads import mass_source, read_patterns
from interop.sap2000.panel_zones import read_panel_zones
from interop.sap2000.sections import Sections
from interop.sap2000.seismic import SeismicPatterns, seismic_definitions
from interop.tables.table import plain_label


class SapModel:
    """The objects, mesh and load cases of a SAP2000 file."""

    def __init__(self, path: Path) -> None:
        self.path, self.tables = path, read_tables(path)
        self.objects = model = ObjectModel(path.name)
        unread: list[Note] = []  # known only once every reader has asked for its tables
        with model.ledger.gathering():
            self.axes = Axes(self.tables)
            sections = Sections(self.tables, model.ledger)
            read_joints(self.tables, model, self.axes)
            read_frames(self.tables, model, self.axes, sections)
            read_hinges(self.tables, model)
            read_areas(self.tables, model, sections)
            read_panel_zones(self.tables, model)
            read_links(self.tables, model, self.axes)
            read_patterns(self.tables, model, self.axes)
            mass_source(self.tables)  # so that its faults are named with the others
            unread = REVIEW.of_model(self.tables, keys_too=not model.ledger.is_faulty)
        model.ledger.stop_if_faulty(path.name, *unread)
        with model.ledger.gathering():
            self.loading = Loading(Mesh(model))
        model.ledger.stop_if_faulty(path.name)
        if not self.tables.rows("MASS SOURCE", "MASSES 1 - MASS SOURCE"):
            model.ledger.add(
                "warning",
                "There is no mass source table, so elements and added masses give the mass.",
            )
        self._notes = [*self.tables.notes, *unread]
        definitions = self.tables.rows("LOAD CASE DEFINITIONS", "ANALYSIS CASE DEFINITIONS")
        self.cases = {row.label("Case"): row for row in definitions if row.text("Case")}
        for name, rows in seismic_definitions(self.tables).items():
            if name in model.patterns:  # a case of any other is refused
                model.patterns[name].automatic = partial(self._seismic_steps, name, rows)

    def _seismic_steps(self, name: str, rows: list[CsiRow]) -> list[NotedLoads]:
        modal_frame = partial(self.stressed, self.modal_case)
        return SeismicPatterns(self.tables, self.unloaded(None), modal_frame).steps(name, rows)

    @cached_property
    def _references(self) -> References:
        def by_name(*starts: str) -> dict[str, list[CsiRow]]:
            rows: dict[str, list[CsiRow]] = {}
            for row in (row for start in starts for row in self.tables.starting(start)):
                rows.setdefault(plain_label(row.text(next(iter(row.cells), ""))), []).append(row)
            return rows

        cases = by_name("LOAD CASE DEF", "ANALYSIS CASE DEF", "CASE - ", "COMBINATION DEF")
        return {
            **dict.fromkeys(("initialcond", "modalcase", "casename"), cases),
            "function": by_name("FUNCTION - TIME HISTORY", "FUNCTION - RESPONSE SPECTRUM"),
            "loadname": seismic_definitions(self.tables),
            "masssource": by_name("MASS SOURCE"),
        }

    def unread_in(self, *names: str) -> list[Note]:
        """The notes on the unread columns of these cases. Call it once they have been read."""
        cases = self._references["casename"]
        rows = (row for name in dict.fromkeys(names) for row in cases.get(name, ()))
        undefined = (
            row
            for row in self.tables.starting("CASE - ")
            if plain_label(row.text("Case")) not in self.cases
        )
        return [*REVIEW.of_rows(rows, self._references), *of_undefined_cases(undefined)]

    def case_rows(self, case: CsiRow, title: str) -> list[CsiRow]:
        """A case's rows in the tables whose title begins "CASE - " and then `title`."""
        return [
            row
            for row in self.tables.starting(f"CASE - {title}")
            if row.label("Case") == case.label("Case")
        ]

    def ramped_patterns(self, case: CsiRow) -> list[tuple[str, float]]:
        """The factored patterns of a nonlinear history that only ramps them up; otherwise none."""
        family = {"nonmodhist": "MODAL HISTORY", "nondirhist": "DIRECT HISTORY"}.get(
            case.word("Type")
        )
        if not family or not (general := self.case_rows(case, f"{family} 1")):
            return []
        duration = general[0].size("StepSize") * general[0].count("OutSteps")
        patterns = []
        for row in self.case_rows(case, f"{family} 2"):
            is_ground = row.word("LoadType").startswith("accel")
            if is_ground or not (share := ramp_of(self.tables, row, self.path.parent, duration)):
                return []
            patterns.append((row.label("LoadName"), share * row.number("LoadSF", 1.0)))
        return patterns

    def patterns_of(self, case: CsiRow) -> list[tuple[str, float]]:
        """The load patterns of a static case or of a slow ramp, each with its factor."""
        if ramped := self.ramped_patterns(case):
            return ramped
        rows = (
            row
            for row in self.case_rows(case, "STATIC 1")
            if not row.word("LoadType").startswith(("accel", "mode"))
        )
        return [(row.label("LoadName"), row.number("LoadSF", 1.0)) for row in rows]

    def earlier_cases(self, case: CsiRow) -> list[CsiRow]:
        """The chain of nonlinear cases from whose end this one starts, latest first."""
        chain: list[CsiRow] = []
        while case.word("InitialCond", "Zero") != "zero":
            case = self.cases[case.known("InitialCond", self.cases, "case")]
            if any(case is other for other in chain):
                raise case.error(
                    "its chain of initial cases is circular: a case starts from itself."
                )
            chain.append(case)
        return chain

    def geometry(self, case: CsiRow) -> str:
        """A case's geometric nonlinearity as a keyword, such as "none" or "pdelta"."""
        rows = [*self.case_rows(case, "STATIC 4"), *self.case_rows(case, "DIRECT HISTORY 5")]
        return rows[0].word("GeoNonLin", "None") if rows else "none"

    def is_controlled(self, case: CsiRow) -> bool:
        """Whether a nonlinear static case is under displacement control."""
        rows = self.case_rows(case, "STATIC 2")
        return any(row.word("LoadApp", "Full Load") != "fullload" for row in rows)

    @property
    def modal_case(self) -> CsiRow | None:
        """The case called "MODAL", or else the first modal case, if there is any."""
        modal = [row for row in self.cases.values() if row.word("Type") == "linmodal"]
        return max(modal, key=lambda row: row.word("Case") == "modal", default=None)

    def unloaded(self, case: CsiRow | None) -> Frame:
        """The frame with a case's mass, and with no gravity on it."""
        chain = self.earlier_cases(case) if case else []
        sources = [
            row.text("MassSource")
            for row in (case, *chain)
            if row and row.word("MassSource") not in ("", "previous")
        ]
        frame = with_mass(self.loading, mass_source(self.tables, sources[0] if sources else ""))
        frame = replace(frame, source=self.path, grid_lines=read_grid_lines(self.tables))
        frame = frame.noting(*self._notes)
        for row in chain:
            if self.ramped_patterns(row):
                frame = frame.noting(ramp_as_static(row.label("Case")))
                self._take_ramp(row)
            elif row.word("Type") != "nonstatic" or self.case_rows(row, "STATIC 5"):
                frame = frame.noting(state_not_known(row.label("Case")))
        return frame

    def _take_ramp(self, case: CsiRow) -> None:
        """Mark a slow ramp's rows as read.

        Its damping and its steps do not change its final state.
        """
        for row in (*self.case_rows(case, "MODAL HISTORY"), *self.case_rows(case, "DIRECT HIST")):
            row.take_all()

    def stressed(self, case: CsiRow | None) -> Frame:
        """The frame with a case's mass, and the P-Delta stiffness of the cases before it."""
        frame = self.unloaded(case)
        chain = self.earlier_cases(case) if case else []
        if not chain or self.geometry(chain[0]) == "none":
            return frame
        patterns = (pair for row in chain for pair in self.patterns_of(row))
        return self.loading.with_p_delta(frame, patterns, f'case "{chain[0].label("Case")}"')

    def _is_ramp(self, case: CsiRow) -> bool:
        try:
            return bool(self.ramped_patterns(case))
        except InputError:  # a case that is not run may lack the file of its function
            return False

    def _starts(self) -> Iterator[tuple[str, Patterns]]:
        for row in self.cases.values():
            start = self.cases.get(plain_label(row.text("InitialCond")))
            is_first = start and start.word("InitialCond", "Zero") == "zero"
            if (
                start
                and is_first
                and (start.word("Type") == "nonstatic" or self._is_ramp(start))
                and not self.is_controlled(start)
            ):
                yield start.label("Case"), tuple(self.patterns_of(start))

    def usual_gravity(self) -> tuple[Patterns, str]:
        """The factored patterns that load the model's hinges, and their source in words."""
        return usual_gravity(self.loading, self._starts())

    def frame(self) -> Frame:
        """The frame as the modal case sees it, with gravity on any hinges."""
        modal = self.modal_case
        frame, used = self.stressed(modal), [modal.label("Case")] if modal else []
        if needs_gravity(frame):
            patterns, origin = self.usual_gravity()
            frame = under_gravity(self.loading, frame, patterns, origin, is_usual=True)
            for name in [name for name, own in self._starts() if own == patterns][:1]:
                self._take_ramp(self.cases[name])
                self.geometry(self.cases[name])  # a project has its own P-Delta option
                used.append(name)
        return frame.noting(*self.unread_in(*used))
