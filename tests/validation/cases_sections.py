"""Section properties, against the steel tables and hand calculation."""

import math
import tempfile
from pathlib import Path

import fivestep as fs
from fivestep_core.frame import shapes
from interop.steel_shapes import rolled_shape
from tests.helpers.etabs_text import column
from tests.validation.case import Row, case


@case("Closed forms", "Rolled steel shapes")
def rolled():
    """Commonly tabulated values, European (cm) and AISC (inches). European tables differ by 1 %
    on J; these use our formula. The AISC tees, angles and channels are also worked out from
    their bare dimensions, without fillets or slopes."""
    for name, unit, *values in (
        ("IPE300", 0.01, 53.81, 8356, 603.8, 20.12),
        ("HEB300", 0.01, 149.1, 25170, 8563, 185.0),
        ("W14X90", 0.0254, 26.5, 999, 362, 4.06),
    ):
        for at, (what, value) in enumerate(zip(("A", "I33", "I22", "J"), values, strict=True)):
            yield Row(
                f"{name}: {what}",
                value,
                rolled_shape(name).shape[at] / unit ** (4 if at else 2),
                0.002,
            )
    for name, shape, *values in (
        ("WT7X45", shapes.tee(7.01, 14.5, 0.71, 0.44), 13.2, 36.5, 181),
        ("L6X4X1/2", shapes.angle(6, 4, 0.5, 0.5), 4.75, 17.3, 6.22),
        ("2L6X4X1/2LLBB", shapes.double_angle(6, 8, 0.5, 0.5), 9.5, 34.6, 21.7),
        ("C15X50", shapes.channel(15, 3.72, 0.65, 0.716), 14.7, 404),
    ):
        for what, value, ours in zip(("A", "I33", "I22"), values, shape, strict=False):
            yield Row(f"{name} from dimensions: {what}", value, ours, 0.02)


@case("Closed forms", "European hollow sections")
def hollow():
    """The tables of EN 10210-2 (hot finished) and EN 10219-2 (CF), in cm, to their three digits."""
    for name, *values in (
        ("CHS168.3x5", 25.7, 856, 856, 1712),
        ("SHS100x5", 18.7, 279, 279, 439),
        ("RHS200x100x8", 44.8, 2234, 739, 1804),
        ("CFSHS100x5", 18.4, 271, 271, 441),
    ):
        for at, (what, value) in enumerate(zip(("A", "I33", "I22", "J"), values, strict=True)):
            ours = rolled_shape(name).shape[at] / 0.01 ** (4 if at else 2)
            yield Row(f"{name}: {what}", value, ours, 0.005)


@case("Closed forms", "ETABS's section shapes")
def etabs_shapes():
    """I33 by the parallel-axis theorem, in m4. The filled pipe's core has half the modulus."""
    for shape, expected in (
        ('"Steel Tube" D 0.4 B 0.2 TF 0.02 TW 0.01', (0.2 * 0.4**3 - 0.18 * 0.36**3) / 12),
        ('"Steel Pipe" D 0.4 T 0.01', math.pi * (0.4**4 - 0.38**4) / 64),
        (
            '"Filled Steel Pipe" D 0.4 T 0.01 FILLMATERIAL "F"',
            math.pi * (0.4**4 - 0.38**4 / 2) / 64,
        ),
        (
            '"Steel Double Channel" D 0.4 B 0.22 TF 0.02 TW 0.01 DIS 0.02',
            (0.2 * 0.4**3 - 0.18 * 0.36**3) / 12,
        ),
        (
            '"Concrete Tee" D 0.6 B 1 TF 0.1 TW 0.2',
            0.1**3 / 12 + 0.2 * 0.5**3 / 12 + 0.2 * 0.15**2,
        ),
        (
            '"Steel I/Wide Flange" D 0.6 B 1 TF 0.1 TW 0.2 BB 0.2 TFB 0.05',
            0.1**3 / 12 + 0.2 * 0.5**3 / 12 + 0.2 * 0.15**2,
        ),
    ):
        with tempfile.TemporaryDirectory() as scratch:
            text = f'MATERIAL "F" E 1.5E7 U 0.2 W 24\nFRAMESECTION "R" SHAPE {shape}'
            section = fs.read_frame(column(Path(scratch), text)).members[0].section
        yield Row(shape.split('"')[1], expected, section.i33, 1e-9)
