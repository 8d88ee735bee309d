"""The layout that all figures share."""

import pytest

from verification.report.page.canvas import canvas


@pytest.mark.parametrize(("count", "letters"), [(3, 4), (7, 14), (8, 24), (20, 3)])
def test_a_legend_lies_whole_in_its_figure_and_above_the_titles(count, letters):
    labels = [f"{number}".ljust(letters, "n") for number in range(count)]
    with canvas(1, 2, 3.0) as page:
        for label in labels:
            page.axes[0].plot([0, 1], label=label)
        titles = [axes.set_title("Along x") for axes in page.axes]
        page.legend()
        page.figure.draw_without_rendering()
        (legend,) = page.figure.legends
        box = legend.get_window_extent()
        assert [text.get_text() for text in legend.get_texts()] == labels
        assert 0 <= box.x0 < box.x1 <= page.figure.bbox.width
        assert all(title.get_window_extent().y1 <= box.y0 for title in titles)
