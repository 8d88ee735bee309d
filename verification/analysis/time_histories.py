"""The whole course of any response in one history. It is run on request, and never stored."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, nearest, raise_problems
from fivestep_core.motions.excitation import Excitation
from fivestep_core.notices import notify
from verification.analysis.execution.runner import Runner, Solver
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.response import Place, Response
from verification.analysis.route import Run, respond
from verification.analysis.suite import SuiteModel

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_VALUES = 50_000_000  # of one response: 400 MB in memory, and about as much in a CSV file
_NEEDS_FORCES = {"member_force", "reaction"}


class TimeHistory(NamedTuple):
    """One response in one history.

    Attributes:
        columns: A name for each place. No two are alike.
        kinds: The quantity at each place, for the choice of unit.
        times: The end of each time step, in s.
        values: Time by place, in SI units.
    """

    columns: list[str]
    kinds: list[str]
    times: Floats
    values: Floats

    def data_frame(self) -> DataFrame:
        """The values, indexed by time."""
        from pandas import DataFrame, Index

        return DataFrame(self.values, Index(self.times, name="time"), self.columns, copy=False)


def _distinct(names: Iterable[str]) -> list[str]:
    """The names made distinct: a name that is taken gets a number."""
    distinct: dict[str, None] = {}
    for name in names:
        candidates = itertools.chain([name], (f"{name} ({n})" for n in itertools.count(2)))
        distinct[next(free for free in candidates if free not in distinct)] = None
    return list(distinct)


def _as_list(names: Iterable[object]) -> list[str]:
    """A list of names, from a single name or from several."""
    return [names] if isinstance(names, str) else list(map(str, names))


def _require_known(what: str, wanted: Iterable[str], known: Collection[str]) -> None:
    raise_problems(
        f'{what} "{name}" is not in this history{nearest(name, known)}.'
        for name in wanted
        if name not in known
    )


@dataclass(frozen=True)
class HistorySource:
    """All that is needed to run one history again, and follow its responses.

    Attributes:
        title: Its title in messages, such as "D-NL along x".
        model: The model, with a recorder for each of `responses` that needs one.
        building: The building in which the responses' places are found.
        excitation: The load case, at its time step.
        prepare: Makes a solver of the model, once it is told what to trace.
        responses: The responses that can be followed, by name.
    """

    title: str
    model: AnalysisModel
    building: ShakenBuilding
    excitation: Excitation
    prepare: Callable[[AnalysisModel], Solver]
    responses: Mapping[str, Response]

    def _chosen(
        self, names: Collection[str], labels: Collection[str]
    ) -> dict[Response, dict[int, Place]]:
        """For each response that is wanted, its places by their rows."""
        offered = {
            name: response
            for name, response in self.responses.items()
            if response.traced_as is not None
        }
        if unknown := [name for name in names if name not in offered]:
            raise InputError(f'response "{unknown[0]}" is not one of {", ".join(offered)}.')
        chosen = {
            response: {
                row: place
                for row, place in enumerate(response.places(self.building))
                if place.exists
            }
            for response in map(offered.__getitem__, names or offered)
        }
        if labels:
            known = {place.label for places in chosen.values() for place in places.values()}
            _require_known("place", labels, known)
            chosen = {
                response: {row: place for row, place in places.items() if place.label in labels}
                for response, places in chosen.items()
            }
        for response, places in list(chosen.items()):
            if (count := len(places) * self.excitation.steps) > MOST_VALUES:
                text = (
                    f"{response.name} has {count:,} values, and the most is {MOST_VALUES:,}. "
                    "Name the places that you need, with --place or places=."
                )
                if names:
                    raise InputError(text)
                notify(f"{text} It is left out.")
                del chosen[response]
        return chosen

    def follow(
        self, names: Iterable[str] = (), labels: Iterable[str] = ()
    ) -> dict[str, TimeHistory]:
        """Run the history, and return the course of each response by its name.

        Args:
            names: The names of the responses that are wanted. By default, all.
            labels: The labels of the storeys, nodes, members and dampers that are wanted. By
                default, all.
        """
        chosen = self._chosen(_as_list(names), _as_list(labels))
        wanted: dict[str, set[int]] = defaultdict(set)
        for response, places in chosen.items():
            # A conversion takes every row of what it converts.
            rows = range(len(response.places(self.building))) if response.convert else places
            wanted[response.trace_key(self.model.dampers)].update(rows)
        traced = {key: tuple(sorted(rows)) for key, rows in wanted.items() if rows}
        model = replace(
            self.model,
            traced={"base_shear": (0,), **traced},  # so that there are times, whatever is wanted
            records_forces=not _NEEDS_FORCES.isdisjoint(traced),
            concurrent={},
        )
        prepared = SuiteModel(self.title, self.prepare(model))
        run = Run(prepared, {"": self.excitation}, self.building.direction, model.dampers)
        with Runner(1) as runner:
            history = respond(runner, "Time history", [run])[0].history_of("")
        if (collapse := history.collapse) is not None:
            notify(
                f"{self.title} collapses at {collapse.time:g} s, when {collapse.cause}. "
                "The history ends there."
            )
        times, courses = history.times().round(12), {}
        for response, places in chosen.items():
            values = np.zeros((len(times), 0))
            if places:
                key = response.trace_key(self.model.dampers)
                values = response.values(history.traces[key], model.dampers)
                values = values[:, np.searchsorted(traced[key], list(places))]
            columns = _distinct(place.column for place in places.values())
            kinds = [place.kind or response.kind for place in places.values()]
            courses[response.name] = TimeHistory(columns, kinds, times, values)
        return courses


def data_frames_of(courses: Mapping[str, TimeHistory]) -> dict[str, DataFrame]:
    """Each response's course as a DataFrame."""
    return {name: course.data_frame() for name, course in courses.items()}
