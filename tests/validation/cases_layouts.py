"""Layouts: the viewer's bays against the dampers placed in them, and chevrons against a script."""

import tempfile
from pathlib import Path

import fivestep as fs
from tests.helpers.plain_chevrons import chevron_project, our_peaks, plain_peaks_of
from tests.helpers.reference import reference
from tests.helpers.shaded_panels import shaded_and_placed
from tests.validation.case import Row, case

BUILDINGS = [
    "auto_select_v15.$et",
    "auto_select_v9.e2k",
    "dampers_and_isolators_v16.e2k",
    "lead_rubber_v9.e2k",
    "model_and_results_5storey.xlsx",
    "model_and_results_v22.xlsx",
    "nul_in_log_v16.e2k",
    "plinth_and_penthouse_v23.$et",
    "rc4_auto_hinges/model_v16.e2k",
    "rc4_user_hinges/model_v20.$et",
    "rc_14storey_line_springs_v16.e2k",
    "rc_14storey_line_springs_v9.e2k",
    "rc_1storey_rigid_v19.$et",
    "rc_20storey_2d_v9.e2k",
    "rc_3storey_membrane_v19.$et",
    "rc_4storey_decks_v19.$et",
    "rc_4storey_v20.$et",
    "rc_ejemplo_v20.e2k",
    "school_panel_zones_hinges_v16.e2k",
    "skew_plan_v19.$et",
    "steel6_dampers/model_v16.e2k",
    "steel6_pendulum/model_v16.e2k",
    "test_frame_hinges_v9.e2k",
    "walls_on_springs_v13.e2k",
]


def panel_row(name):
    """The panels that are shaded in a building, and how many get just that damper, on posts."""
    frame = fs.read_frame(reference(f"etabs/{name}"), allow_unsupported=True)
    with tempfile.TemporaryDirectory() as folder:
        shaded, placed, on_posts = shaded_and_placed(frame, Path(folder))
    return Row(name, len(shaded), on_posts if shaded == placed else 0, 0.0)


@case("Closed forms", "Shaded panels and placed dampers", is_slow=True)
def shaded_panels():
    """Every bay that the viewer offers in the public ETABS buildings is written to a project file,
    once as a pair of names and once with all its storeys. The reference is the number of shaded
    panels. Ours counts the dampers, if they are exactly those panels' diagonals, that a separate
    search of the geometry finds between two columns, wall edges or isolators. The twisted tower and
    the warehouse take too long to be run here."""
    yield from map(panel_row, BUILDINGS)


@case("Independent solvers", "Chevrons", is_slow=True)
def chevrons():
    """A plane steel frame of three storeys has a chevron in each of the lower two, and a diagonal
    in the third. The reference is a plain OpenSeesPy script with truss legs, an apex and horizontal
    dampers, which takes only the schedule's laws and tubes from us. Ours is the condensed engine.
    Values are peaks in N and m, and the reactions are those of one support."""
    result = fs.verify(chevron_project(), jobs=1)
    ours = our_peaks(result)
    for name, peak in plain_peaks_of(result).items():
        yield Row(name, peak, ours[name], 0.01)
