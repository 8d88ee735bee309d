"""The papers' studies."""

import fivestep as fs
from tests.validation.case import Row, case


@case("The papers", "Velocities in shear frames", is_slow=True)
def velocities():
    """Palermo et al. (2017): M = 0.44 T + 0.78 for artificial records, and its other findings.
    Ours come from `fivestep study velocities`, with other records."""
    found = fs.study("velocities").findings
    for period in (2, 3, 4, 5):
        yield Row(
            f"M at {period} s",
            0.44 * period + 0.78,
            found["fit"]["slope"] * period + found["fit"]["intercept"],
            0.25,
        )
    for damping, value in (("0.05", 2.5), ("0.3", 1.8)):
        yield Row(f"H at 5 s, damping {damping}", value, found["H_at_5_s"][damping], 0.25)
    yield Row(
        "M, proportional over uniform dampers", 0.875, found["M_with_proportional_dampers"], 0.029
    )
    reason = (
        "the paper finds that higher modes add under 10 % to drift. At the first storey ours add "
        "more, most in the longest frames."
    )
    yield Row(
        "drift, total over first mode, mean",
        1,
        1 + found["drift_from_higher_modes"]["mean"],
        0.1,
        reason,
        pinned=1.1763,
    )


@case("The papers", "Velocities in concrete frames", is_slow=True)
def concrete_frames():
    """Palermo et al. (2017), section 8: profile A with M is 1 to 2.5 times the computed
    velocity, shown here as 1.75 within 43 %. Ours come from `fivestep study frames`, on stand-
    in frames."""
    reason = (
        "profile A tends to zero at the roof, where our taller frames still move fast. Nor does "
        "the paper's finding that ELF is safe at the top hold for 20 and 30 storeys."
    )
    misses = {10: 0.9138, 20: 0.2386, 30: 0.0942}
    for frame in fs.study("frames").findings["frames"]:
        low, high = frame["profile_a"]
        yield Row(f"{frame['storeys']} storeys: largest", 1.75, high, 0.43)
        yield Row(
            f"{frame['storeys']} storeys: smallest",
            1.75,
            low,
            0.43,
            reason if frame["storeys"] in misses else "",
            misses.get(frame["storeys"]),
        )


@case("The papers", "Step 5 of the school", is_slow=True)
def school():
    """SAP2000's means in Trombetti et al. (2015), in kN, beside `fivestep study school`, which
    also gives the other methods. The frame is a stand-in and the records differ, so 25 % marks
    only a gross error."""
    reason = "D-L along y is well above the paper's. With a stand-in frame we cannot tell why."
    misses = {("D-L", "y", "frame shear"): 2495.0, ("D-L", "y", "damper force"): 483.6}
    for row in fs.study("school").findings["rows"]:
        if row["method"] == "direct" and row["quantity"] != "total shear":
            pinned = misses.get((row["model"], row["direction"], row["quantity"]))
            yield Row(
                f"{row['model']}, {row['direction']}: {row['quantity']}",
                row["paper [kN]"],
                row["ours [kN]"],
                0.25,
                reason if pinned else "",
                pinned,
            )
