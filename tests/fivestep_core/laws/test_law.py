"""What every force law declares, and how the engines tell the laws apart."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from builders.frame_commands import frame_commands
from fivestep_core.laws.bilinear import HingeLaw
from fivestep_core.laws.elastic import ElasticLaw
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.laws.law import Law, LawKind, YieldLaw
from fivestep_core.laws.oil import OilLaw
from fivestep_core.laws.viscous import ViscousLaw
from fivestep_core.laws.wen import WenLaw
from tests.helpers.models import model_of
from verification.analysis.stepping import longest_step

CURVE = fs.Backbone(((0.0, 100.0), (0.02, 120.0), (0.03, 60.0), (0.05, 60.0)))
LAWS = {
    LawKind.VISCOUS: ViscousLaw(5e4, 0.5, 2e8),
    LawKind.BILINEAR: HingeLaw(100.0, 80.0),
    LawKind.BACKBONE: fs.BackboneLaw(CURVE, CURVE.scaled(1, 2)),
    LawKind.WEN: WenLaw(100.0, 1e4, 0.05, 2.0),
    LawKind.OIL: OilLaw(1e6, 2e8, 1e5, 0.05),
    LawKind.ELASTIC: ElasticLaw(ForceCurve.gap(1e4, 0.01)),
}
COUPLED = (LawKind.SURFACE, LawKind.RUBBER, LawKind.SLIDER)


@pytest.fixture(scope="module")
def model():
    """Two equal bilinear storeys, each with a damper."""
    frame = fs.shear_building(storeys=2, mass=2e4, stiffness=3e7, strength=[1e5, 1e5])
    dampers = tuple(replace(damper, c=4e4, alpha=0.5, k=5e7) for damper in frame.dampers)
    return model_of(replace(frame, dampers=dampers))


def with_first_law(hinges, law):
    first, *others = hinges.hinges
    return replace(hinges, hinges=(replace(first, law=law), *others))


def lookalike(law, **members):
    """A law that is equal to this one and prints the same, but has other members."""
    return type(type(law).__name__, (type(law),), members)(*law)


@pytest.mark.parametrize("kind", [kind for kind in LawKind if kind not in COUPLED])
def test_each_kind_has_a_law_of_one_force_that_follows_its_protocol(kind):
    law = LAWS[kind]
    assert (law.kind, law.size) == (kind, 1)
    protocols = [Law] if kind in (LawKind.VISCOUS, LawKind.OIL) else [Law, YieldLaw]
    members = {name for protocol in protocols for name in vars(protocol) if name[0] != "_"}
    assert members <= set(dir(law))


def test_only_a_backbone_has_points():
    assert LAWS[LawKind.BILINEAR].backbone_points() == LAWS[LawKind.WEN].backbone_points() == ()
    forward, backward = LAWS[LawKind.BACKBONE].backbone_points()
    assert forward.rise[:2].tolist() == [[0.0, 100.0], [0.02, 120.0]]
    assert backward.rise[:2].tolist() == [[0.0, 200.0], [0.02, 240.0]]
    assert forward.loss == pytest.approx(np.array([(0.02, 1.0), (0.03, 0.5), (0.05, 0.5)]))


def test_only_a_gradual_law_limits_the_time_step(model):
    assert longest_step(model) == math.inf
    gradual = replace(model, hinges=with_first_law(model.hinges, LAWS[LawKind.WEN]))
    assert longest_step(gradual) == pytest.approx(model.longest_period / 400)


@pytest.mark.parametrize(("kind", "is_same"), [(LawKind.BILINEAR, True), (LawKind.WEN, False)])
def test_the_fingerprints_hold_the_kind_of_each_hinge(model, kind, is_same):
    hinges = with_first_law(model.hinges, lookalike(model.hinges.hinges[0].law, kind=kind))
    assert (hinges.fingerprint == model.hinges.fingerprint) == is_same
    assert (replace(model, hinges=hinges).fingerprint == model.fingerprint) == is_same


def test_a_models_fingerprint_holds_the_kind_of_each_damper(model, monkeypatch):
    viscous = replace(model).fingerprint
    assert replace(model).fingerprint == viscous
    monkeypatch.setattr(ViscousLaw, "kind", LawKind.WEN)
    assert replace(model).fingerprint != viscous


def test_two_kinds_with_the_same_numbers_are_not_taken_for_one_law(model):
    hinges = with_first_law(model.hinges, lookalike(model.hinges.hinges[0].law, kind=LawKind.WEN))
    for hinge_set, count in ((model.hinges, 1), (hinges, 2)):
        assert len(hinge_set.distinct_laws) == count
        commands = frame_commands(model.structure, hinges=hinge_set.hinges)
        assert sum(command.args[:1] == ("Steel01",) for command in commands) == count
