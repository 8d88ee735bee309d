"""Small DXF drawings of our own."""

import ezdxf

SECTIONS = "section,E [GPa],poisson,density [kg/m3],shape,depth [m],width [m]\n" + "".join(
    f"{name},30,0.2,2500,rectangle,0.4,0.3\n" for name in ("0", "column", "beam", "brace", "R40")
)


def drawing(folder, draw, units=6):
    document = ezdxf.new(units=units)
    draw(document, document.modelspace())
    document.saveas(folder / "frame.dxf")
    (folder / "sections.csv").write_text(SECTIONS)
    return folder / "frame.dxf"


def line(space, start, end, layer="0"):
    space.add_line(start, end, dxfattribs={"layer": layer})


def portal(document, space, scale=1):
    space.add_lwpolyline([(0, 0), (0, 3 * scale), (6 * scale, 3 * scale), (6 * scale, 0)])


def places(frame):
    return sorted(tuple(round(value, 6) + 0 for value in node.point) for node in frame.nodes)
