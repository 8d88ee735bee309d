import numpy as np

from verification.report.page.document import ReportTable, Text, render_html
from verification.report.step5.response_figures import extremes


def test_symbols_are_typeset_and_labels_stay_text():
    blocks = [Text("F = c_NL v_max^α"), ReportTable(["β_V"], [["<b>c_L</b>"]])]
    page = render_html("title", "subtitle", blocks)
    assert "F = c<sub>NL</sub> v<sub>max</sub><sup>α</sup>" in page
    assert "β<sub>V</sub>" in page
    assert "&lt;b&gt;c<sub>L</sub>&lt;/b&gt;" in page


def test_a_long_curve_is_drawn_with_few_points_and_all_its_peaks():
    values = np.sin(np.linspace(0, 400, 200_001)) * np.linspace(0, 1, 200_001)
    values[77_777] = -3.0
    drawn = values[extremes(values)]
    assert len(drawn) <= 3002
    assert (drawn.min(), drawn.max()) == (-3.0, values.max())
    assert extremes(values[:40]).tolist() == list(range(40))
