"""The rows of the table in which the compiled code keeps its hinges, one in each column.

A pair of rows holds the positive sense and then the negative one, mirrored, so that one rule
serves both.
"""

# These are the fields of `LawConstants`, in order. Strength loss changes them.
STRENGTH = 0  # a pair
HARDENING, PEAK_ORIENTED, NEXT_LOSS, LAST_LOSS, RESIDUAL, SPRING_STIFFNESS = range(2, 8)
EXPONENT, ISOTROPIC = 8, 9
RUNAWAY = 10
SCALE = 11  # the larger of its first strengths, or a link's usual force
PLASTIC, FORCE = 12, 13  # at the end of the last step
LOWER, UPPER = 14, 15  # the forces between which it is rigid
FURTHEST = 16  # a pair: its largest plastic deformation
RELOADED_FROM = 18  # a pair: where a peak-oriented hinge last left zero force
LARGEST_FORCE = 20  # a pair
KEPT = 22  # the share of its strength that it has not lost

# Of the solver, with s the stiffness-proportional damping and h the time step.
MOVE_FACTOR = 23  # 1 + s / h: t + s t' changes by this times a step's move
RATE_FACTOR = 24  # 1 + 2 s / h: q + s q' changes by this times a step's move
AT_REST = 25  # m_gravity - S t
RELIEF = 26  # S times this step's moves
NEW_FORCE = 27
VISCOSITY = 28  # the force in a dashpot beside the hinge, for a unit move in one step

KIND = 29  # the `LawKind` of the hinge's law
GRADUAL = 30  # 1 if that law `is_gradual`, and otherwise 0
SURFACE = 31  # in the axial entry of a coupled hinge, that hinge's number; or one of these two:
ALONE, COUPLED_MOMENT = -1, -2
KEEPS_SLOT = 32  # 1 if it is solved in the next step, however far it is from its bounds

# The law's `backbone_points`, if it has any. Each point has `POINT_ROWS` rows, from `POINTS` on.
RISE_POINTS = 33  # how many there are
LOSS_POINTS = 34  # a pair
POINTS = 36
RISE_AT, RISE_FORCE, LOSS_AT, LOSS_KEPT = 0, 2, 4, 6  # pairs, within a point's rows
POINT_ROWS = 8
