"""Oil dampers, slack, end stops, failure and isolators, against OpenSees."""

import math
from dataclasses import replace

import numpy as np

import fivestep as fs
from fivestep_core.damping import InherentDamping
from fivestep_core.motions.excitation import Excitation
from interop.models import open_cases
from tests.helpers import device_models as devices
from tests.helpers import plain_damped_frame as plain
from tests.helpers.models import (
    ENGINES,
    history,
    model_of,
    oscillator,
    run,
    runner,
    shaking,
    small_frame,
)
from tests.helpers.reference import reference
from tests.validation.case import Row, case
from verification.analysis.engines import OpenSeesEngine
from verification.analysis.suite import SuiteModel, histories_of
from verification.commercial.history_cases import history_setup

MANUALS_DAMPER = {"c": 6e6, "alpha": 1.0, "k": 2e8, "relief_force": 1e6, "relief_ratio": 0.1}
# By amplitude in mm: the peak force in kN, and the energy of a cycle in kN mm.
MANUALS_LOOPS = {12: (444.6, 16_469), 24: (889.1, 65_877), 36: (1035.7, 128_614)}
_LOOP_STEPS = 1000  # in a cycle


def _last_loop(amplitude, engine):
    """The peak force and the energy, in N and J, in the third cycle at 1 Hz.

    A very stiff spring takes a sine load, so that the damper hardly changes its sway.
    """
    stiffness, omega = 1e14, 2 * math.pi / 1e-5
    model = model_of(oscillator(stiffness / omega**2, 1e-5, **MANUALS_DAMPER))
    pattern = stiffness * amplitude * np.sign(model.structure.masses.ravel())
    model = replace(model, patterns=(pattern,), traced={"damper_force": (0,), "stroke": (0,)})
    times = np.arange(3 * _LOOP_STEPS + 1) / _LOOP_STEPS
    wave = np.sin(2 * math.pi * times) * np.sin(math.pi / 2 * np.minimum(times, 1)) ** 2
    load = Excitation("sine", ((3, fs.Motion("sine", times[1], wave)),), times[1], times[-1])
    traces = run(model, load, engine).traces
    force, stroke = (traces[name][-_LOOP_STEPS - 1 :, 0] for name in ("damper_force", "stroke"))
    return np.abs(force).max(), (force[1:] + force[:-1]) @ np.diff(stroke) / 2


@case("Independent solvers", "Loops of an oil damper", is_slow=True)
def oil_damper_loops():
    """The example of `BilinearOilDamper` in the OpenSees manual: 200 kN/mm, 6 kN s/mm, relief at
    1000 kN with a ratio of 0.1, at 1 Hz. The manual has only pictures, so the references are from
    that material alone, and agree with a separate integration within 0.01 %. In kN and kN mm."""
    for amplitude, (force, energy) in MANUALS_LOOPS.items():
        for engine in ENGINES:
            ours = _last_loop(amplitude / 1e3, engine)
            yield Row(f"{amplitude} mm, {engine}: peak force", force, ours[0] / 1e3, 0.001)
            yield Row(f"{amplitude} mm, {engine}: energy of a cycle", energy, ours[1], 0.001)


def _against_a_plain_script(*names):
    motion, step = shaking(3.0).scaled(2.0), 0.0005
    for name in names:
        damper = devices.DAMPERS[name]
        moves, forces, failed = plain.peaks(damper, motion, step)
        model = model_of(devices.damped_frame(**damper), InherentDamping(*plain.RAYLEIGH))
        for engine in ENGINES:
            peaks, title = history(model, motion, engine, step).peaks, f"{name}, {engine}"
            yield Row(f"{title}: roof, m", moves[-1], peaks["displacement"][-1], 0.01)
            yield Row(f"{title}: damper force, N", forces.max(), peaks["damper_force"].max(), 0.01)
            if "strength" in damper:
                count = (peaks["damper_force"] >= damper["strength"]).sum()
                yield Row(f"{title}: dampers that fail", sum(failed), count, 0.0)


@case("Independent solvers", "A frame with oil dampers, or with slack", is_slow=True)
def oil_dampers_and_slack():
    """Three steel storeys with a diagonal damper in each, against a plain OpenSeesPy script that
    shares no code with ours. The oil dampers' valves open at 60 kN. The slack is 2 mm, and the
    script has it as the `LGap` of `ViscousDamper`."""
    yield from _against_a_plain_script("oil", "viscous with slack")


@case("Independent solvers", "End stops and failure of dampers", is_slow=True)
def end_stops_and_failure():
    """The same frame and script, with strokes that end at 10 or 12 mm. The script's stops are two
    `ElasticPPGap` materials, and it removes a damper after the step that reaches its strength."""
    yield from _against_a_plain_script(*(name for name in devices.DAMPERS if "end stops" in name))


def _isolated_frames():
    isolated, pendulum = devices.isolated_frame, devices.PENDULUM
    slender = small_frame(storeys=4, bays_x=[3.0], bays_y=(4.0,))
    yield "lead-rubber", isolated(devices.LEAD_RUBBER), 0.0
    yield "flat sliders", isolated(devices.FLAT), 0.0
    yield "pendulums, with 0.4 g vertically", isolated(pendulum), 4.0
    yield "pendulums that lift off", isolated(pendulum._replace(axial_damping=5e5), slender), 0.0
    yield "pendulums on columns", isolated(pendulum, columns=3.0), 0.0
    yield "lead-rubber on columns", isolated(devices.LEAD_RUBBER, height=0.4, columns=3.0), 0.0


@case("The two engines", "Frames on isolators", is_slow=True)
def isolators_in_both_engines():
    """The reference is OpenSees, with `elastomericBearingBoucWen`, `flatSliderBearing` and
    `singleFPBearing`. Each frame stands on four bearings, and is shaken along both axes. Friction
    doubles with speed. Each value is the largest of its kind, in m, N, m/s2 or J."""
    names = ("isolator_displacement", "isolator_shear", "isolator_compression", "isolator_uplift")
    for title, frame, vertical in _isolated_frames():
        model, load = devices.isolated_model(frame), devices.long_shaking(vertical=vertical)
        ours, theirs = (run(model, load, engine) for engine in ENGINES)
        assert max(ours.energy_error, theirs.energy_error) < 1e-3
        assert theirs.peaks["isolator_uplift"].any() == ("lift" in title)
        for name in (*names, "isolator_energy", "acceleration"):
            if largest := theirs.peaks[name].max():
                quantity = f"{title}: {name.replace('_', ' ')}"
                yield Row(quantity, largest, ours.peaks[name].max(), 0.02)


_PUBLIC_CASES = {
    "6-010": ("sap2000/csi_6-010_rubber_isolators.s2k", "NLDHIST1"),
    "6-011a": ("sap2000/csi_6-011a_isolated_7storey.s2k", "NLDHIST1A"),
    "6-011b": ("sap2000/csi_6-011b_isolated_7storey.s2k", "NLDHIST1B"),
}


@case("The two engines", "CSI's examples with isolators", is_slow=True)
def public_isolators_in_both_engines():
    """The reference is OpenSees, on the first 10 s of each case, at the case's own time step. In m
    and N. We found no results of SAP2000 for these. The vertical reaction of 6-011 is left out: its
    bearings lift and land, and that peak changes by 10 % if the record changes by 0.1 %."""
    names = ("displacement", "isolator_displacement", "isolator_shear", "isolator_uplift")
    for title, (path, name) in _PUBLIC_CASES.items():
        prepared = history_setup(open_cases(reference(path), ()).read(name), runner(), True)
        load = replace(prepared.excitation, end=10.0)
        solvers = (prepared.solver, OpenSeesEngine().prepare(prepared.model))
        pairs = [(SuiteModel(title, solver), load) for solver in solvers]
        ours, theirs = (
            {"base shear": own.peaks["base_shear"][:2].max()}
            | {key.replace("_", " "): own.peaks[key].max() for key in names}
            for own in histories_of(runner(), title, pairs)
        )
        for key in (key for key, value in theirs.items() if value > 0):
            yield Row(f"{title}: {key}", theirs[key], ours[key], 0.02)
