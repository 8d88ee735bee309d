"""The viewer's page in headless Chromium, worked with the mouse as a user would."""

import shutil
import tomllib
from contextlib import contextmanager

import pytest

# Where places in m are on the screen. It reads the matrices that Plotly last drew with, and so
# shares nothing with the page's own camera.
_ON_SCREEN = """([id, places]) => {
  const view = document.getElementById(id)._fullLayout.scene._scene;
  const times = (m, v) =>
    [0, 1, 2, 3].map((r) => v.reduce((sum, x, c) => sum + m[4 * c + r] * x, 0));
  const { model, view: eye, projection } = view.glplot.cameraParams;
  const box = view.glplot.canvas.getBoundingClientRect();
  return places.map((place) => {
    const point = place.map((value, axis) => value * view.dataScale[axis]);
    const [x, y, , w] = times(projection, times(eye, times(model, [...point, 1])));
    return [box.x + box.width * (1 + x / w) / 2, box.y + box.height * (1 - y / w) / 2];
  });
}"""
# Plotly eases its camera over some 30 ms.
_REFRESHES = """async () => {
  await new Promise((done) => setTimeout(done, 60));
  for (let n = 0; n < 3; n++) await new Promise(requestAnimationFrame);
}"""
_TRACE = """([id, name]) => {
  const trace = document.getElementById(id).data.find((trace) => trace.name === name);
  const places = Array.from(trace?.x ?? [], (x, n) => [x, trace.y[n], trace.z[n]]);
  const triangles = trace?.i?.map((i, n) => [i, trace.j[n], trace.k[n]]) ?? [];
  const colours = (trace?.line ?? trace?.marker)?.color;
  return { places: places.filter(([x]) => !Number.isNaN(x)), triangles, colours };
}"""


@contextmanager
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("needs Chromium on the PATH, which .ci/run installs")
    from playwright.sync_api import sync_playwright

    flags = [
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
        "--disable-background-networking",
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=flags)
        yield browser
        browser.close()


def rounded(place):
    return tuple(round(float(value), 2) + 0.0 for value in place)


class Viewer:
    """An open page. `faults` gathers its errors, and its requests for any other file."""

    def __init__(self, browser, path):
        context = browser.new_context(viewport={"width": 1100, "height": 800})
        self.page, self.faults = context.new_page(), []
        self.mouse = self.page.mouse
        self.page.set_default_timeout(120_000)
        self.page.on("pageerror", self._note_error)
        self.page.on("request", self._note_request)
        self.page.goto(path.resolve().as_uri())
        self.page.wait_for_selector("#frame canvas")

    def _note_error(self, error):
        self.faults.append(error)

    def _note_request(self, request):
        if not request.url.startswith(("file:", "blob:", "data:")):
            self.faults.append(request.url)

    def pixels(self, *places, figure="frame"):
        """Where some places are, once Plotly's camera has come to rest."""
        before = None
        for _ in range(50):
            self.page.evaluate(_REFRESHES)
            now = self.page.evaluate(_ON_SCREEN, [figure, [list(place) for place in places]])
            if [rounded(pixel) for pixel in now] == before:
                break
            before = [rounded(pixel) for pixel in now]
        return now

    def tip_at(self, place):
        self.mouse.move(*self.pixels(place)[0])
        return self.tip()

    def tip(self):
        return self.page.text_content("#tip") if self.page.is_visible("#tip") else ""

    def drag(self, start, end, button="left"):
        self.mouse.move(*start)
        self.mouse.down(button=button)
        self.mouse.move(*end, steps=3)
        self.mouse.up(button=button)

    def plan_bays(self):
        """The two names of each line in the plan."""
        script = "lines => lines.map((line) => JSON.parse(line.dataset.between))"
        return self.page.locator("#plan .bay").evaluate_all(script)

    def plan_line(self, *between):
        return self.page.locator("#plan .bay").nth(self.plan_bays().index(list(between)))

    def in_plan(self, *between):
        """A pixel of a bay's line, well off its middle."""
        line = self.plan_line(*between)
        x1, y1, x2, y2 = (float(line.get_attribute(name)) for name in ("x1", "y1", "x2", "y2"))
        box = self.page.locator("#plan").bounding_box()
        return box["x"] + 0.7 * x1 + 0.3 * x2, box["y"] + 0.7 * y1 + 0.3 * y2

    def pick(self, *between):
        self.mouse.click(*self.in_plan(*between))

    def bays(self):
        return tomllib.loads(self.page.input_value("#bays"))["dampers"]["bays"]

    def pasted(self):
        """What Ctrl+V gives in another page."""
        other = self.page.context.new_page()
        other.set_content("<textarea></textarea>")
        other.click("textarea")
        other.keyboard.press("ControlOrMeta+V")
        text = other.input_value("textarea")
        other.close()
        return text

    def trace(self, name, figure="frame"):
        return self.page.evaluate(_TRACE, [figure, name])

    def lines(self, name, figure="frame"):
        """Each line of a trace, as its two ends."""
        places = [rounded(place) for place in self.trace(name, figure)["places"]]
        return sorted(zip(places[::2], places[1::2], strict=True))

    def panels(self, name):
        """Each shaded panel, as the set of its four corners."""
        trace = self.trace(name)
        halves = zip(trace["triangles"][::2], trace["triangles"][1::2], strict=True)
        return {frozenset(rounded(trace["places"][n]) for n in (*a, *b)) for a, b in halves}

    def key(self):
        return self.page.locator("#key li").all_text_contents()
