"""A real finger on every slider and plot: a swipe scrolls the page, and only a drag or a tap sets a value."""

import time

import pytest

from epineighbors_tools.book import pages

PARTS = ":is(.explorer, .bench) :is([type=range]:enabled, .frame)"
# Puts a part in the lower half of the screen, unless it sticks. Gives a point on its thumb, and one off it.
POINTS = """async part => {
    scrollBy({top: part.getBoundingClientRect().bottom - 560, behavior: "instant"});
    await new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    const {left, top, width, height} = part.getBoundingClientRect();
    const on = part.max ? part.value / part.max : 0.4;
    const off = on < 0.5 ? 0.8 : 0.2;
    const points = [on, off].map(share => [left + 8 + share * (width - 16), top + height / 2]);
    if (!points.every(point => part.contains(document.elementFromPoint(...point)))) throw Error("covered");
    return points;
}"""
# Even a value that is put back afterwards has been heard of.
LISTEN = "window.heard = 0; document.addEventListener('input', () => heard++)"
VALUES = """[...document.querySelectorAll(":is(.explorer, .bench) :is(input, .readout)")]
    .map(each => each.value ?? each.textContent).concat(heard, location.search)"""


def touch(finger, x, y, *moves):
    """A finger comes down, goes through the offsets in `moves`, and lifts without a fling."""
    for kind, (dx, dy) in [("touchStart", (0, 0)), *(("touchMove", move) for move in moves)]:
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x + dx, "y": y + dy}]})
    rested = {"timestamp": time.time() + 0.2} if moves else {}
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": [], **rested})


def each_part(tab):
    """Every slider and plot, unfolded. A laboratory shows one plot at a time."""
    tab.evaluate("document.querySelectorAll('.bench details').forEach(fold => fold.open = true)")
    for part in tab.locator(PARTS).element_handles():
        part.evaluate("""part => {
            const plots = [...document.querySelectorAll(".bench .frame")];
            document.querySelectorAll(".bench .tabs button")[plots.indexOf(part)]?.click();
        }""")
        yield part


@pytest.fixture
def finger(phone):
    session = phone.context.new_cdp_session(phone)
    yield session
    session.detach()


def test_a_vertical_swipe_scrolls_the_page_and_changes_nothing(html, phone, finger):
    files = [html / f"{name}.html" for name in pages()]
    marks = 'class="explorer"', 'id="laboratory"'
    files = [file for file in files if any(mark in file.read_text("utf-8") for mark in marks)]
    assert len(files) >= 14
    for file in files:
        # With these, no control of a laboratory is idle.
        phone.goto(file.as_uri() + {"towns": "?kappa=1", "countries": "?shares=own"}.get(file.stem, ""))
        phone.evaluate("window.MathJax?.startup?.promise")  # or the page would move by itself
        phone.evaluate(LISTEN)
        before, swipes = phone.evaluate(VALUES), 0
        for part in each_part(phone):
            for which in (0, 1):
                (x, y), slant = part.evaluate(POINTS)[which], (0.3, 0, -0.3)[swipes % 3]
                top, swipes = phone.evaluate("scrollY"), swipes + 1
                # Three moves, since a busy Chromium sometimes loses the scrolling of one.
                touch(finger, x, y, *((slant * way, -way) for way in (20, 60, 100)))
                phone.wait_for_function("top => scrollY > top + 20", arg=top, timeout=5000)
                assert phone.evaluate(VALUES) == before, (file.name, part.get_attribute("aria-label"))
        assert swipes >= 4, file.name


@pytest.mark.parametrize(
    ("name", "selector"),
    [
        ("eksin/distancing", ".explorer [type=range]"),
        ("laboratory/towns", "#slider-omega21"),
        ("laboratory/countries", ".draggable"),
    ],
)
def test_a_sideways_drag_and_a_tap_set_a_value(html, phone, finger, name, selector):
    phone.goto((html / f"{name}.html").as_uri())
    phone.evaluate("window.MathJax?.startup?.promise")
    part, slider = phone.locator(selector).first, phone.get_by_role("slider").first
    (x, y), (far, _) = part.evaluate(POINTS)
    start, top = int(slider.input_value()), phone.evaluate("scrollY")
    touch(finger, x, y, (20, 3), (60, 10))
    dragged = int(slider.input_value())
    assert dragged > start and phone.evaluate("scrollY") == top
    touch(finger, far, y)
    phone.wait_for_function(
        "([slider, dragged]) => slider.value > dragged", arg=[slider.element_handle(), dragged], timeout=5000
    )
