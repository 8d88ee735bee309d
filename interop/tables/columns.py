"""The columns of each table, with the other names that people give them."""

from dataclasses import replace

from fivestep_core.frame.model import END_FORCES
from fivestep_core.frame.strength import BAR_NAMES, LEVELS
from interop.tables.table import Column

_NAME = ("name", "label", "id", "tag", "no", "number")
_END_I = Column(
    "node_i",
    synonyms=("joint_i", "i", "i_node", "start", "start_node", "from", "node1"),
    required=True,
)
_END_J = Column(
    "node_j", synonyms=("joint_j", "j", "j_node", "end", "end_node", "to", "node2"), required=True
)


def _lenient(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, lenient=True) for column in columns)


def _springs(suffix: str = "") -> list[Column]:
    kinds = ["stiffness"] * 3 + ["rotational stiffness"] * 3
    return [
        Column(f"k_{force}{suffix}", kind) for force, kind in zip(END_FORCES, kinds, strict=True)
    ]


NODES = (
    Column("node", synonyms=("joint", "point", "node_id", "joint_id", *_NAME), required=True),
    Column("x", "length", ("global_x", "x_coord", "xorr"), required=True),
    Column("y", "length", ("global_y", "y_coord")),
    Column("z", "length", ("global_z", "z_coord", "elevation"), required=True),
    Column("support", synonyms=("supports", "restraint", "restraints", "fixity", "boundary")),
    Column("mass", "mass", ("nodal_mass", "joint_mass")),
    Column("weight", "force"),
    *(Column(f"mass_{axis}", "mass", (f"m{axis}",)) for axis in "xyz"),
    *(Column(f"inertia_{axis}", "rotary inertia") for axis in "xyz"),
    Column("on_floor"),
    Column("p_delta_load", "force"),
    Column("load", "force", ("gravity_load",), lenient=True),
)

SECTION_PROPERTIES = (
    Column("E", "stress", ("modulus", "elastic_modulus", "young", "youngs_modulus")),
    Column("G", "stress", ("shear_modulus",)),
    Column("poisson", "number", ("nu", "ν", "poisson_ratio", "poissons_ratio")),
    Column("density", "density", ("rho", "ρ", "mass_density", "unit_mass")),
    Column("A", "area", ("area",)),
    Column("I33", "second moment", ("I3", "I")),
    Column("I22", "second moment", ("I2",)),
    Column("J", "second moment", ("torsion", "torsion_constant", "torsconst", "It")),
    Column("As2", "area", ("Av2",)),
    Column("As3", "area", ("Av3",)),
    Column("shape"),
    Column("depth", "length", ("h", "height", "t3")),
    Column("width", "length", ("b", "breadth", "t2", "bf")),
    Column("diameter", "length", ("dia",)),
    Column("d", "length"),
    Column("thickness", "length", ("t", "wall")),
    Column("tf", "length", ("flange", "flange_thickness")),
    Column("tw", "length", ("web", "web_thickness")),
    Column("stiffness_factor", "number", ("stiffness_modifier",)),
)
AXIAL_LIMITS = [f"{level}_{sense}" for sense in ("tension", "compression") for level in LEVELS]
# The tables call loss_a, loss_b and loss_c just a, b and c:
# see `strengths.with_loss_columns_named`.
STRENGTHS = _lenient(
    Column("My33", "moment", ("My33_positive",)),
    Column("My33_negative", "moment"),
    Column("My22", "moment", ("My22_positive",)),
    Column("My22_negative", "moment"),
    Column("Py", "force"),
    Column("Py_negative", "force"),
    Column("hardening", "number"),
    Column("hysteresis"),
    *(Column(level, "rotation") for level in LEVELS),
    Column("fy", "stress", ("Fye", "yield_stress")),
    Column("Z33", "section modulus"),
    Column("Z22", "section modulus"),
    Column("flange_slenderness", "number"),
    Column("web_slenderness", "number"),
    Column("loss_a", "rotation"),
    Column("loss_b", "rotation"),
    Column("loss_c", "number"),
    Column("Vy2", "force"),
    Column("Vy3", "force"),
    Column("Aw2", "area"),
    Column("Aw3", "area"),
    *(Column(name, "number") for name in AXIAL_LIMITS),
    Column("steel_class", "number"),
)
_BAR_SYNONYMS = {"bars": ("rebar",), "bars_top": ("top_bars",), "bars_bottom": ("bottom_bars",)}
REINFORCEMENT = _lenient(
    Column("fc", "stress", ("fce",)),
    Column("cover", "length", ("clear_cover",)),
    *(Column(name, synonyms=_BAR_SYNONYMS.get(name, ())) for name in BAR_NAMES),
    Column("ties", synonyms=("stirrups", "hoops")),
    Column("legs2", "number"),
    Column("legs3", "number"),
    Column("fyt", "stress", ("fyw",)),
    Column("seismic_details"),
    Column("hooked_ties"),
    Column("bar_type"),
    Column("lap", "length", ("lap_length",)),
)
SECTIONS = (
    Column("section", synonyms=("section_name", "profile", *_NAME), required=True),
    *SECTION_PROPERTIES,
    *STRENGTHS,
    *REINFORCEMENT,
)

MEMBERS = (
    Column("member", synonyms=("element", "frame", "bar", "member_id", *_NAME), required=True),
    _END_I,
    _END_J,
    Column("section", synonyms=("section_name", "profile"), required=True),
    Column("angle", "angle", ("rotation", "beta", "roll")),
    Column("release_i", synonyms=("releases_i", "start_release")),
    Column("release_j", synonyms=("releases_j", "end_release")),
    *_springs("_i"),
    *_springs("_j"),
    Column("offset_i", "length"),
    Column("offset_j", "length"),
    Column("rigid_factor", "number"),
    Column("section_at_j"),
    Column("taper_33", "number"),
    Column("taper_22", "number"),
    Column("passes_nodes", lenient=True),
    Column("load", "force per length", ("gravity_load",), lenient=True),
    Column("hinges", lenient=True),
    Column("only", lenient=True),
)

FLOORS = (
    Column("floor", synonyms=("storey", "story", "level", "diaphragm", *_NAME), required=True),
    Column("z", "length", ("elevation",), required=True),
    Column("mass", "mass", ("floor_mass",)),
    Column("weight", "force", ("seismic_weight",)),
    Column("x", "length", ("xcm", "cm_x", "x_mass")),
    Column("y", "length", ("ycm", "cm_y", "y_mass")),
    Column("inertia", "rotary inertia", ("rotary_inertia", "polar_inertia", "mmi", "Iz", "Izz")),
    Column("rigid", synonyms=("rigid_diaphragm",)),
)

DAMPERS = (
    Column("damper", synonyms=("link", "device", "damper_id", *_NAME), required=True),
    _END_I,
    _END_J,
    Column("c", "coefficient", ("coefficient", "damping_coefficient", "c_nl", "cd")),
    Column("alpha", "number", ("α", "exponent", "cexp", "damping_exponent")),
    Column("k", "stiffness", ("stiffness", "k_axial", "kd")),
    *(Column(f"axis_{axis}", "number") for axis in "xyz"),
    Column("gain", "number"),
    *_lenient(
        Column("relief_force", "force", ("relief_load",), both_ways=True),
        Column("relief_ratio", "number"),
        Column("slack", "length"),
        Column("stroke_limit", "length", both_ways=True),
        Column("strength", "force", both_ways=True),
        Column("on_chevron"),
    ),
)

SPRINGS = (
    Column("spring", synonyms=_NAME, required=True),
    _END_I,
    _END_J,
    *_springs(),
    *(Column(f"axis{number}_{axis}", "number") for number in (1, 2) for axis in "xyz"),
    Column("at_v2", "number"),
    Column("at_v3", "number"),
    Column("linear_only"),
    *_lenient(
        *(Column(f"yield_{f}", "force" if at < 3 else "moment") for at, f in enumerate(END_FORCES)),
        Column("hardening", "number"),
        Column("exponent", "number"),
        *(Column(f"curve_{force}") for force in END_FORCES),
        Column("opening", "length"),
    ),
)

SPRING_CURVES = (
    Column("curve", required=True),
    Column("displacement", "length", ("deformation",)),
    Column("force", "force"),
    Column("rotation", "rotation"),
    Column("moment", "moment"),
)

ISOLATORS = (
    Column("isolator", synonyms=("bearing", "link", "isolator_id", *_NAME), required=True),
    replace(_END_I, synonyms=(*_END_I.synonyms, "foot", "bottom", "bottom_node")),
    replace(_END_J, synonyms=(*_END_J.synonyms, "head", "top", "top_node")),
    Column("type", synonyms=("kind", "isolator_type", "bearing_type"), required=True),
    Column("k_vertical", "stiffness", ("kv", "vertical_stiffness", "k_axial", "k_p")),
    Column("k", "stiffness", ("k1", "k_initial", "initial_stiffness")),
    Column("yield_force", "force", ("fy", "yield")),
    Column("hardening", "number", ("post_yield_ratio",)),
    Column("friction", "number", ("mu", "μ", "fast_friction", "friction_fast", "mu_fast")),
    Column("slow_friction", "number", ("friction_slow", "mu_slow")),
    Column("rate", "time per length", ("rate_parameter",)),
    Column("radius", "length", ("r", "r_eff", "effective_radius")),
    Column("c", "coefficient", ("c_effective",)),
    Column("c_vertical", "coefficient", ("cv",)),
    Column("k_effective", "stiffness", ("k_eff", "effective_stiffness")),
    Column("k_effective_v3", "stiffness"),
    *_springs()[3:],
    Column("angle", "angle"),
    Column("at_v2", "number"),
    Column("at_v3", "number"),
)

SHELL_FACTORS = ("f11", "f22", "f12", "m11", "m22", "m12")
SHELLS = (
    Column("shell", synonyms=_NAME, required=True),
    *(Column(f"node_{number}", required=number < 4) for number in (1, 2, 3, 4)),
    Column("E", "stress", required=True),
    Column("poisson", "number", required=True),
    Column("thickness", "length", required=True),
    *(Column(name, "number") for name in SHELL_FACTORS),
    Column("shear_deformation"),
)

BACKBONES = (
    Column("backbone", required=True),
    Column("rotation", "rotation"),
    Column("moment", "moment"),
    Column("displacement", "length"),
    Column("force", "force"),
    Column("limit"),
    Column("hysteresis"),
)

HINGES = (
    Column("member"),
    Column("spring"),
    Column("force", required=True),
    Column("backbone", required=True),
    Column("place"),
    Column("inset", "length"),
    Column("surface"),
)

FIBRES = (
    Column("surface", required=True),
    Column("along2", "length", required=True),
    Column("along3", "length", required=True),
    Column("tension", "force", required=True),
    Column("compression", "force", required=True),
)

LOAD_COMPONENTS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
GRAVITY_LOADS = (
    Column("node"),
    Column("member"),
    Column("place", "number"),
    *(
        Column(name, "force" if name[0] == "F" else "moment", required=name == "Fz")
        for name in LOAD_COMPONENTS
    ),
)

FREEDOMS = (Column("active", required=True),)

SPECTRUM = (
    Column("period", "time", ("T", "periods"), required=True),
    Column("Sa", "acceleration", ("psa", "se", "acceleration", "accel", "ordinate"), required=True),
)

# The names of each table's file or sheet.
TABLE_NAMES = {
    "nodes": ("nodes", "node", "joints", "joint", "points"),
    "sections": ("sections", "section"),
    "members": ("members", "member", "elements", "frames", "bars"),
    "floors": ("floors", "floor", "storeys", "stories", "storey", "story", "levels"),
    "dampers": ("dampers", "damper", "links", "devices"),
    "springs": ("springs",),
    "shells": ("shells",),
    "freedoms": ("freedoms",),
    "backbones": ("backbones",),
    "hinges": ("hinges",),
    "fibres": ("fibres", "fibers"),
    "gravity_loads": ("gravityloads",),
    "isolators": ("isolators", "isolator", "bearings"),
    "spring_curves": ("springcurves",),
}
# People also keep notes under these names. One without the table's own columns is not read.
LENIENT_TABLES = ("backbones", "hinges", "fibres", "gravity_loads", "isolators", "spring_curves")
