"""All that the compiled code knows of the devices, and the columns of its two tables."""

from __future__ import annotations

from typing import NamedTuple

from fivestep_core.arrays import Floats

# The columns of `dampers`. First its constants: PLAY is half of the slack, and GIVE is 1 / k.
C, ALPHA, GIVE, RELIEF_FORCE, RELIEF_RATIO, PLAY, STOP_AT, STOP_STIFFNESS, BREAKS_AT = range(9)
# The piece of its law that it is on, with the sign of its force; the pins' travel; 1 once failed.
PIECE, PIN, HAS_FAILED = range(9, 12)
DAMPER_COLUMNS = 12
SLACK, BEARING, RELIEVED = range(3)  # the pieces. A damper with no slack bears in both senses

# The columns of `bearings`. First the fields of `BearingConstants`, in order.
STIFFNESS, STRENGTH, HARDENING, FRICTION, SLOW_FRICTION, RATE, CURVATURE, AXIAL_DAMPING = range(8)
KIND, AXIAL_STIFFNESS, AT_REST = range(8, 11)  # AT_REST is the axial force under gravity
# Three each, for the axial force and the two shears: the stiffness that is folded into the
# flexibility; the force on the row for a unit rate; and the movement and rate of the last step.
FOLDED, ON_RATE, MOVE, SPEED = range(11, 23, 3)
SHEAR, SLIP, TRIAL_SLIP = range(23, 29, 2)  # two each. A rubber bearing's slip is its z
NORMAL_FACTOR = 29  # a pendulum's normal force over its vertical force
LARGEST_SHEAR, IS_LIFTED, CHANGES = range(30, 33)
# Two each: the shears under gravity; and for its foot and head, the moment's share and the arm.
SHEAR_AT_REST, MOMENT_SHARE, ARM = range(33, 39, 2)
BEARING_COLUMNS = 39
LEAST_SUPPORT = 1e-10  # of a spring that is taken away: what is left, so that nothing is loose


class DeviceState(NamedTuple):
    """Arrays over rows have the dampers' first, and then the isolators'.

    Attributes:
        viscous: The table of `damper_forces`, in which each damper is on one piece of its law.
        padded: G + 1/k of the dampers, for that table.
        flexibility: G, row by row: the shortening in one step under a unit force, with the
            isolators' `FOLDED` stiffness.
        in_contact: G while no isolator has lifted off.
        free: Of each row: its elongation with no device force, less the piston's travel so far.
        forces: On each row.
        speeds: Of each row's piston; zero for an isolator.
        added: The load on each row that is not a dashpot's: an end stop's, or an isolator's.
        lengths: The elongation of each row.
        dampers: A row for each damper.
        bearings: A row for each isolator.
    """

    viscous: Floats
    padded: Floats
    flexibility: Floats
    in_contact: Floats
    free: Floats
    forces: Floats
    speeds: Floats
    added: Floats
    lengths: Floats
    dampers: Floats
    bearings: Floats
