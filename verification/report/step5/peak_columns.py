"""The declared responses as the columns of a table, whose rows hold the values of `Peaks`."""

from __future__ import annotations

from collections.abc import Collection
from typing import get_args

from interop.display import Display
from verification.analysis.responses.catalogue import reported_peaks
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.responses.peaks import Peaks
from verification.analysis.responses.response import Part, Peak, Response, Scope
from verification.table import Column, Table, TableCells


def peak_columns(scope: Scope, parts: Collection[Part] = ()) -> list[Column]:
    """A column for each value of this scope, of a model with these parts or else of any."""
    return [
        Column(peak.key, peak.title or response.title, response.kind)
        for response, peak in reported_peaks(scope, parts=parts)
    ]


def storey_values(peaks: Peaks, storey: int) -> dict[str, float]:
    """The values that `peaks` has for one storey, counted from zero, in SI units."""
    return {peak.key: getattr(peaks, peak.key)[storey] for _, peak in reported_peaks("storey")}


def headline_peaks(parts: Collection[Part]) -> list[tuple[Response, Peak]]:
    """The peaks that the report lists: the frame's, the dampers' and the hinges', each by kind."""
    kinds = ["percent", "displacement", "velocity", "acceleration"]

    def order(entry: tuple[Response, Peak]) -> tuple[int, int]:
        response = entry[0]
        kind = kinds.index(response.kind) if response.kind in kinds else len(kinds)
        return get_args(Part).index(response.part), kind

    return sorted((entry for entry in reported_peaks(parts=parts) if entry[1].title), key=order)


def response_tables(response: ModelResponse, display: Display) -> TableCells:
    """The peaks under each record that reached its end: overall, and by storey."""
    records = response.records.items()
    overall = ({"record": name, **vars(peaks)} for name, peaks in records)
    storeys = (
        {"record": name, "storey": storey + 1, **storey_values(peaks, storey)}
        for name, peaks in records
        for storey in range(len(peaks.drift))
    )
    first = Table(*peak_columns("storey")).only("drift", "velocity", "acceleration").columns
    rest = (column for column in peak_columns("storey") if column not in first)
    return {
        "records": Table(Column("record"), *peak_columns("overall")).cells(overall, display),
        "storeys": Table(Column("record"), Column("storey"), *first, *rest).cells(storeys, display),
    }
