"""Gaps, elastic curves and one-way members, against CSI's examples and a plain script."""

import numpy as np

import fivestep as fs
from fivestep_core.damping import InherentDamping
from tests.helpers import plain_links
from tests.helpers.models import ENGINES, history, model_of, shaking
from tests.helpers.reference import reference
from tests.validation.case import Row, case
from verification.analysis.hinge_record import LINK_FORCE

KIP, INCH = 4448.2216152605, 0.0254
_CREEP = (
    "With the gap closed in its modes, the case's 99.9 % modal damping acts across the open gap, "
    "and the frame is still creeping up when the load's function ends at 160 s."
)


@case("Commercial results", "CSI's example 6-003, a frame on a gap", is_slow=True)
def csi_gap():
    """CSI's values as quoted by firesand/StructuraX, in kip and in: the gap's force under P, and
    its opening under P and V. In model a the gap has no effective stiffness, and in model b all."""
    for model in "ab":
        path = reference(f"sap2000/csi_6-003{model}_gap.s2k")
        for name in ("NLSTAT1", "NLDHIST1", "NLMHIST1"):
            force, _ = fs.run_case(path, name).links["1"]
            yield Row(f"{model}, {name}, compression", 4.5338, abs(force) / KIP, 0.005)
        for name in ("NLSTAT2", "NLSTAT3", "NLDHIST2", "NLDHIST3", "NLMHIST2"):
            _, opening = fs.run_case(path, name).links["1"]
            miss = (_CREEP, 3.1767) if (model, name) == ("b", "NLMHIST2") else ()
            yield Row(f"{model}, {name}, uplift", 3.9169, opening / INCH, 0.005, *miss)
        _, opening = fs.run_case(path, "NLSTAT2", engine="opensees").links["1"]
        yield Row(f"{model}, NLSTAT2, uplift in OpenSees", 3.9169, opening / INCH, 0.005)


@case("Commercial results", "CSI's example 6-002, a multilinear elastic link")
def csi_multilinear_elastic():
    """The link's own table, in kip and in, which goes on at its last slope. NLSTAT1 shortens the
    link by 12 in, and NLSTAT2 then stretches it by 24 in, over flat and falling stretches."""
    path = reference("sap2000/csi_6-002_multilinear_elastic.s2k")
    for engine in ENGINES:
        shortening, push, _ = fs.run_case(path, "NLSTAT2", engine=engine).pushover
        for at, force in ((-11, -55), (-5.5, -35), (-4, -40), (1, 20), (7.5, 40), (11, -30)):
            ours = -np.interp(at * INCH, -shortening, push) / KIP
            yield Row(f"force at {at} in, {engine}", force, ours, 0.001)


@case("Independent solvers", "Tension-only braces, a gap and lift-off", True)
def links_against_a_plain_script():
    """tests/helpers/plain_links.py, written by hand with trusses, Elastic and ElasticPPGap.
    It is a braced storey that lifts off its soil springs and strikes a stop. In m and N."""
    motion, step, on_mass = shaking(2.0).scaled(2), 0.0005, 1.0
    theirs = plain_links.peaks(motion, step, on_mass)
    model = model_of(plain_links.frame(), InherentDamping(mass=on_mass))
    for engine in ENGINES:
        peaks = history(model, motion, engine, step).peaks
        tension, compression = peaks[LINK_FORCE].reshape(2, -1)
        ours = (peaks["displacement"][0], tension[:2].max(), compression[2:4].max(), compression[4])
        for name, expected, value in zip(plain_links.PEAKS, theirs, ours, strict=True):
            yield Row(f"{name}, {engine}", expected, value, 0.01)
