"""Lets frames and results offer DataFrames and HTML, which only the layers above can make.

The package `fivestep` registers a maker for each type when its public names load.
"""

from __future__ import annotations

from functools import singledispatch
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from collections.abc import Mapping

    from pandas import DataFrame


def _unregistered(kind: type) -> TypeError:
    return TypeError(f"Take {kind.__name__} from the package fivestep to use it with DataFrames.")


@singledispatch
def tables_of(subject: object, units: Literal["si", "us"] | None) -> dict[str, DataFrame]:
    """The DataFrames of a frame or a result, as `Presentable.tables` returns them."""
    raise _unregistered(type(subject))


@singledispatch
def html_of(subject: object) -> str | None:
    """The HTML that a notebook shows. With None, the notebook uses `repr`."""
    return None


@singledispatch
def frame_of(tables: Mapping[str, DataFrame], name: str) -> Any:
    """The frame that these DataFrames describe, as `Frame.from_tables` returns it."""
    raise _unregistered(type(tables))


class Presentable:
    """A frame or a result that gives its tables, and shows itself in a notebook."""

    def tables(self, units: Literal["si", "us"] | None = None) -> dict[str, DataFrame]:
        """The tables by name, as the CSV files have them. A column's unit is in its name.

        Args:
            units: "si" for kN, m and t, or "us" for kip and inches. By default, those of any
                project's report. A frame's own tables are always metric.
        """
        return tables_of(self, units)

    def _repr_html_(self) -> str | None:
        return html_of(self)
