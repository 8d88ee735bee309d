"""Oil dampers, damper limits, isolators, spring curves and one-way members in our own tables."""

import math

import pytest

import fivestep as fs
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.laws.oil import OilLaw
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.ledger import Priority, warnings_in
from tests.helpers.device_tables import DEVICES, ISOLATOR_HEADER, device_tables, same_devices


def test_each_column_reaches_the_frame_in_si_units(tmp_path):
    frame = device_tables(tmp_path)
    assert not warnings_in(frame.ledger)
    (damper,) = frame.dampers
    assert damper.law == OilLaw(6e6, 2e8, 1e6, 0.1)
    assert (damper.slack, damper.stroke_limit, damper.strength) == (0.0005, 0.1, 2.5e6)
    lead, pendulum = frame.isolators
    assert lead.bearing == RubberLaw(1e7, 1e5, 0.1)
    assert (lead.stiffness, lead.shear_position) == ((2e9, 2e6, 2e6, 0, 0, 0), None)
    assert pendulum.bearing == SliderLaw(2e7, 0.06, 0.04, 50.0, 3.0)
    assert pendulum.stiffness[:3] == (math.inf, 2e7, 2e7)
    assert (pendulum.axes[0], pendulum.shear_position) == ((0, 0, 1), (0.5, 0.5))
    gap, curved = (dict(spring.curves) for spring in frame.springs[:2])
    assert gap == {"p": ForceCurve.hook(5e7, 0.025)}
    assert [curved["v3"].force(d) for d in (-0.005, 0.02)] == pytest.approx([-25e3, 60e3])
    assert [member.only for member in frame.members] == [None, None, None, None, "tension"]


def _with_limits(tmp_path, cells):
    header = "damper,node_i,node_j,slack [mm],strength [kN]"
    return device_tables(tmp_path, dampers=f"{header}\nD1,A,C,{cells}\n")


def test_a_strength_may_be_written_both_ways(tmp_path):
    assert _with_limits(tmp_path, ",±100").dampers[0].strength == 100e3


@pytest.mark.parametrize("cell", ["-100", "100 or so"])
def test_a_limit_that_cannot_be_read_is_a_grave_warning(tmp_path, cell):
    (note,) = (n for n in _with_limits(tmp_path, f",{cell}").ledger if "without this" in n.text)
    assert (note.kind, note.priority) == ("warning", Priority.GRAVE)


def test_a_slack_of_zero_is_said_to_give_way_to_that_of_the_design(tmp_path):
    assert "any slack under [design]" in warnings_in(_with_limits(tmp_path, "0,").ledger)[0]


@pytest.mark.parametrize("form", ["csv", "xlsx", "pandas"])
def test_a_round_trip_loses_nothing(tmp_path, form):
    turned = (
        "isolator,node_i,node_j,type,k_vertical [kN/mm],k [kN/mm],friction,c_vertical [kN*s/m],"
        "k_effective [kN/mm],k_effective_v3 [kN/mm],k_t [kNm],k_m3 [kNm],angle [deg],at_v2\n"
        "I1,FA,A,NRB,0,1,,,,,50,rigid,30,\nI2,D,FD,flat slider,900,9,0.1,70,1,2,,,-120,0.2\n"
    )
    for isolators in (DEVICES["isolators"], turned):
        frame = device_tables(tmp_path, isolators=isolators)
        if form == "pandas":
            again = fs.Frame.from_tables(frame.tables())
        else:
            target = tmp_path / "out" / f"{len(isolators)}{'.xlsx' * (form == 'xlsx')}"
            fs.export(frame, "csv", target)
            again = fs.read_frame(target)
        assert not warnings_in(again.ledger)
        same_devices(again, frame)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("FA,A,rubber,2000,10,100,,,,,,", 'type "rubber" has no "yield_force"'),
        ("FA,A,flat,2000,10,,,0.06,,,3,", 'type "flat" has no "radius"'),
        ("FA,A,LRB,2000,10,100,,,,,,", "hardening is empty"),
        ("FA,A,pendulum,2000,10,,,0.06,,,,", "radius is empty"),
        ("FA,A,pendulum,2000,10,,,6,,,3,", "must be above 0 and at most 1"),
        ("FA,A,flat,2000,10,,,0.06,0.04,,,", "slow_friction needs a rate"),
        ("FA,A,flat,,10,,,0.06,,,,", "k_vertical is empty"),
        ("FA,A,triple pendulum,2000,10,,,0.06,,,3,", '"triple pendulum" is not supported'),
        ("FA,D,rubber,2000,10,,,,,,,", "must be vertical"),
    ],
)
def test_a_faulty_isolator_is_named_with_its_row(tmp_path, cells, message):
    with pytest.raises(fs.InputError, match=f"isolators.csv, row 2: .*{message}"):
        device_tables(tmp_path, isolators=f"{ISOLATOR_HEADER}\nI1,{cells}\n")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",bumper,", ",bumpr,", 'curve_v3 "bumpr" is not gap.*bumper'),
        ("S1,C,G,50", "S1,C,G,rigid", "k_p must be above zero"),
    ],
)
def test_a_faulty_curve_is_named(tmp_path, old, new, message):
    with pytest.raises(fs.InputError, match=message):
        device_tables(tmp_path, springs=DEVICES["springs"].replace(old, new))


def test_a_relief_force_without_its_ratio_warns(tmp_path):
    frame = device_tables(tmp_path, dampers=DEVICES["dampers"].replace("1000,0.1", "1000,"))
    assert frame.dampers[0].relief_force is None
    assert "no relief valve" in warnings_in(frame.ledger)[0]


def test_an_oil_damper_with_a_damaged_cell_is_refused(tmp_path):
    with pytest.raises(fs.InputError, match='relief_ratio is "about 0'):
        device_tables(tmp_path, dampers=DEVICES["dampers"] + "D2,A,C,6,1,200,900,about 0.1,,,\n")
