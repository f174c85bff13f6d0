"""What a reader does in a laboratory."""

import re
from html import unescape
from urllib.parse import parse_qs, quote, urlparse

import pandas as pd
import pytest

from epineighbors import quarantine, seir
from epineighbors_tools.book import pages

expect = pytest.importorskip("playwright.sync_api").expect
NAMES = ["towns", "countries"]
MARKUP = "<img src=x onerror=alert(1)>"
PUT_BACK = """(control, value) => {
    control.value = value;
    for (const event of ["input", "change"]) control.dispatchEvent(new Event(event, {bubbles: true}));
}"""


@pytest.fixture
def visit(html, desk):
    def visit(name, query=""):
        desk.goto((html / "laboratory" / f"{name}.html").as_uri() + query)
        desk.evaluate("document.querySelectorAll('#laboratory details').forEach(fold => fold.open = true)")
        return desk

    return visit


def readout(tab):
    return tab.locator(".bench .readout").inner_text()


def press(tab, words):
    tab.get_by_role("button", name=words).press("Enter")


def enter(tab, name, text):
    tab.fill(f"#value-{name}", text)
    tab.press(f"#value-{name}", "Enter")


@pytest.mark.parametrize("name", NAMES)
def test_every_control_changes_the_plots_by_keyboard(visit, name):
    tab = visit(name, {"towns": "?kappa=1&mobility=0.01", "countries": "?shares=own&travel=0.03"}[name])
    for control in tab.locator(".bench .controls :is([type=range], [name]:is(select)):enabled").all():
        seen, first = [], control.input_value()
        for key in ("End", "Home"):
            control.press(key)
            seen.append(tab.locator(".plots").inner_html())
            assert not re.search("NaN|Infinity|undefined", seen[-1] + readout(tab))
        assert seen[0] != seen[1], control.get_attribute("id")
        control.evaluate(PUT_BACK, first)


def test_a_typed_value_is_in_the_unit_of_its_label(visit):
    tab = visit("towns")
    size = seir.simulate(seir.two_localities(1e-4, alpha1=1, alpha2=3, omega21=0.25)).final_size[1]
    for text in ("0.01", "1e-2", " 0.01 % ", "1/100", "+.01"):
        enter(tab, "mobility", "1")
        tab.wait_for_url(re.compile(r"\?mobility=0\.01$"))
        enter(tab, "mobility", text)
        tab.wait_for_url(re.compile(r"\?mobility=0\.0001$"))
        assert f"{size:.2%} of town 2" in readout(tab), text


def test_a_bad_typed_value_is_named_and_changes_nothing(visit):
    tab = visit("towns")
    before = readout(tab)
    enter(tab, "alpha2", "0,4")
    expect(tab.locator("#fault-alpha2")).to_contain_text("has a comma")
    for text in ("", "abc", "0,5", "-1", "1e999", "0/0", "0x10", "11", MARKUP):
        enter(tab, "alpha2", text)
        expect(tab.locator("#fault-alpha2")).to_contain_text(f"Response of town 2, α₂: “{text}”")
        assert readout(tab) == before and tab.locator("#laboratory img").count() == 0
        enter(tab, "alpha2", "3")
        expect(tab.locator("#fault-alpha2")).to_be_empty()


def test_a_mangled_link_is_named_and_the_rest_of_it_holds(visit):
    good = readout(visit("towns", "?omega21=0.5"))
    for part, named in [
        ("beta0=fast", "beta0: “fast”"),
        ("beta0=99", "between 0.1 and 4.5"),
        ("beta0=", "beta0"),
        ("beta0=0,4", "has a comma"),
        ("utm_source=mail&omgea21=1", "stand in. There is no parameter “omgea21”."),
        ("beta0=1&beta0=2", "beta0 is given more than once"),
        ("travel=constructor", "fixed, proportional"),
        ("__proto__=1", "“__proto__”"),
        ("%E0%A4=1", "no parameter"),
        ("kept=mu%3Dx", "mu: “x”"),
        (f"{quote(MARKUP)}=1", MARKUP),
        (f"mu={quote(MARKUP)}", MARKUP),
    ]:
        tab = visit("towns", f"?{part}&omega21=0.5")
        expect(tab.locator("#laboratory > .fault")).to_contain_text(named)
        assert readout(tab).startswith(good) and tab.locator("#laboratory img").count() == 0, part


def test_a_shared_link_unfolds_what_it_changes_and_may_carry_trackers(html, desk):
    query = "?utm_source=mail&utm_medium=x&fbclid=1&gclid=2&mc_cid=3&beta0=1"
    desk.goto((html / "laboratory/towns.html").as_uri() + query)
    expect(desk.locator("#laboratory > .fault")).to_be_empty()
    expect(desk.locator("#value-beta0")).to_be_visible()
    expect(desk.locator("#value-kappa")).to_be_hidden()


def test_the_plots_follow_back_and_forward(visit):
    tab = visit("towns")

    def shows(value):
        expect(tab.locator("#value-alpha2")).to_have_value(value)
        assert parse_qs(urlparse(tab.url).query) == {"alpha2": [value]}
        return readout(tab)

    # The second of two quick changes is not yet in the address when the reader moves on.
    hurry = f"""([values, then]) => {{
        for (const value of values) ({PUT_BACK})(document.getElementById("value-alpha2"), value);
        then === "back" ? history.back() : document.querySelector("h2 .headerlink").click();
    }}"""
    tab.evaluate(hurry, [["1", "2"], "link"])
    first = shows("2")
    assert tab.url.endswith("#things-to-try")
    enter(tab, "alpha2", "5")
    tab.wait_for_url(re.compile("alpha2=5"))
    second = shows("5")
    tab.go_back()
    assert shows("2") == first != second
    tab.go_forward()
    assert shows("5") == second
    tab.evaluate(hurry, [["6", "7"], "back"])
    tab.wait_for_timeout(500)  # longer than the address waits
    assert shows("2") == first


def test_the_python_can_be_copied(visit):
    tab = visit("towns")
    for value, clipboard in (("4", ""), ("5", "delete Navigator.prototype.clipboard")):  # as over plain HTTP
        tab.evaluate(clipboard or "0")
        enter(tab, "alpha2", value)
        press(tab, "Copy the Python")
        expect(tab.locator(".python [role=status]")).to_have_text("Copied.")
        tab.evaluate("document.querySelector('article').prepend(document.createElement('textarea'))")
        pasted = tab.locator("article textarea").first
        pasted.press("ControlOrMeta+v")
        assert pasted.input_value().strip() == tab.locator("#laboratory pre").inner_text()


@pytest.mark.parametrize(
    "query",
    [
        "?t1=59.9&t2=30",
        "?t1=59.91465&travel=0.02&coupling=full",
        "?t1=50&t2=40&travel=0.05",
        "?r0=-0.2&r1=0.3&r2=0.11&floor=0.7&delay=1&travel=0.03",
    ],
)
def test_typing_an_advised_day_satisfies_the_readout(visit, query):
    tab = visit("countries", query)
    for name, who in (("t1", "You"), ("t2", "Your neighbour")):
        advice = rf"{who} would gain \S+ points by reopening on day ([\d.]+)\."
        enter(tab, name, re.search(advice, readout(tab))[1])
        assert not re.search(advice, readout(tab))
    for name, whom in (("t1", "you"), ("t2", "them")):
        enter(tab, name, re.search(rf"day ([\d.]+) for {whom}", readout(tab))[1])
    assert "as good as those" in readout(tab)


def test_a_typed_day_that_is_a_key_day_is_not_taken_for_one_nearby(visit):
    assert visit("countries").evaluate("[0, 0.03].map(day => Controls.meant([0, 0.031], day))") == [0, 0.031]


def test_the_advised_attention_meets_the_threshold(visit):
    tab = visit("towns")
    for alpha2 in (2, 3, 4, 5):
        enter(tab, "alpha2", str(alpha2))
        advised = float(re.search(r"above ω₂₁ = ([\d.]+),", readout(tab))[1])
        assert 0 <= advised - seir.awareness_threshold(2.5, 1, alpha2) < 1e-3


def test_a_day_on_the_floor_follows_it_and_another_stays(visit):
    tab = visit("countries")
    enter(tab, "r0", "-10")
    assert [tab.input_value(f"#value-{name}") for name in ("t1", "t2")] == ["40", "29.9573"]
    enter(tab, "t1", "30")
    for name in ("r0", "floor", "level1"):
        tab.press(f"#slider-{name}", "ArrowLeft")
        assert "this is a Nash equilibrium" in readout(tab), name


def test_every_link_in_the_book_opens_whole(html, visit):
    text = "".join((html / f"{page}.html").read_text("utf-8") for page in pages())
    links = set(re.findall(r'laboratory/(\w+)\.html(\?[^"]+)', text))
    assert len(links) > 10 and "laboratory:" not in text
    for name, query in links:
        expect(visit(name, unescape(query)).locator("#laboratory > .fault")).to_be_empty()


@pytest.mark.parametrize("name", NAMES)
def test_each_preset_comes_back_from_its_address(visit, name):
    tab, seen = visit(name), set()
    for preset in tab.evaluate("Object.keys(laboratory.presets)"):
        tab.select_option("#preset", preset)
        before = readout(tab)
        tab.reload()
        assert (readout(tab), tab.input_value("#preset")) == (before, preset)
        assert before not in seen
        seen.add(before)


@pytest.mark.parametrize("case", [1, 2, 3])
def test_the_presets_of_fig_2_are_the_papers_cases(visit, case, capsys):
    tab, made = visit("countries"), {}
    tab.select_option("#preset", index=1 + case)
    exec(tab.locator("#laboratory pre").inner_text(), made)
    assert vars(made["game"]) == pytest.approx(vars(quarantine.paper_case(case)))
    assert f"{float(capsys.readouterr().out.split()[0]):.2%} of your cycle" in readout(tab)
    assert "this is a Nash equilibrium" in readout(tab)


def test_a_kept_run_is_drawn_shared_downloaded_and_reset(visit):
    tab = visit("towns")
    start = readout(tab)
    enter(tab, "alpha2", "2")
    press(tab, "Keep this run")
    enter(tab, "omega21", "0.6")
    tab.wait_for_url(re.compile("omega21=0.6"))
    assert parse_qs(urlparse(tab.url).query) == {"omega21": ["0.6"], "alpha2": ["2"], "kept": ["alpha2=2"]}
    tab.reload()
    with tab.expect_download() as download:
        press(tab, "Download CSV")
    table = pd.read_csv(download.value.path()).set_index(["panel", "series", "x"]).y
    for series, weight in (("Town 2", 0.6), ("Town 2, kept", 0.25)):
        outbreak = seir.simulate(seir.two_localities(alpha1=1, alpha2=2, omega21=weight), 300)
        assert table["C", series, 300] / 100 == pytest.approx(outbreak.final_size[1], abs=1e-4)
    press(tab, "Reset")
    tab.wait_for_url(re.compile(r"towns\.html$"))
    assert readout(tab) == start


def test_a_government_drags_its_day_and_plays_the_race(visit):
    tab, game = visit("countries", "?travel=0.02"), quarantine.paper_case(1, 0.02)
    box = tab.locator(".frame").nth(1).bounding_box()
    tab.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 80)
    tab.mouse.down()
    tab.mouse.move(box["x"] + 0.4 * box["width"], box["y"] + 80)
    early = float(tab.input_value("#value-t1"))
    tab.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + 300)
    tab.mouse.up()
    assert 25 < early < 45 and 75 < float(tab.input_value("#value-t1")) < 95

    press(tab, "Take my best response")
    press(tab, "Let the neighbour respond")
    t1 = quarantine.best_response(game, 1, game.t_max)
    days = [float(tab.input_value(f"#value-{name}")) for name in ("t1", "t2")]
    assert days == pytest.approx([t1, quarantine.best_response(game, 2, t1)], abs=1e-3)
    loss = quarantine.assess(game, *days).efficiency_loss
    assert f"{100 * loss:.2g}% more lockdown" in readout(tab)
    press(tab, "Follow the planner")
    assert "as good" in readout(tab)


def test_a_slider_can_reach_the_best_response_and_the_task_stays_in_view(visit):
    tab = visit("countries")
    tab.get_by_role("link", name="Little travel").click()
    expect(tab.locator(".task")).to_contain_text("Drag your release day")
    for _ in range(60):
        tab.press("#slider-t1", "ArrowRight")
    assert "this is a Nash equilibrium" in readout(tab)


@pytest.fixture
def handheld(browser):
    size = {"width": 375, "height": 667}
    with browser.new_context(offline=True, viewport=size, has_touch=True, is_mobile=True) as context:
        yield context.new_page()


# Whether all of an element is on the screen, with nothing over it.
SEEN = """part => {
    const {left, right, top, bottom} = part.getBoundingClientRect();
    return [top + 2, bottom - 2].every(y => part.contains(document.elementFromPoint((left + right) / 2, y)));
}"""
# The controls, buttons and plots whose visible names begin with some words: their kinds, and if each is seen.
NAMED = f"""words => [...document.querySelectorAll("label, .buttons button, .canvas > text:first-of-type")]
    .filter(name => name.textContent.toLowerCase().startsWith(words.toLowerCase()))
    .map(name => name.closest(".control, .vector, button"))
    .map(part => [part.matches(".vector") ? "plot" : part.className, ({SEEN})(part)])"""


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("width", "height"), [(375, 700), (1280, 800)])
def test_a_task_opens_with_all_that_it_names_in_view(visit, desk, name, width, height):
    desk.set_viewport_size({"width": width, "height": height})
    tab = visit(name)
    tasks = tab.locator("article ol > li")
    assert tasks.count() >= 4
    for task in tasks.all():
        with tab.expect_navigation():
            task.get_by_role("link").click()
        kinds = set()
        for words in tab.locator(".task strong").all_inner_texts():
            parts = tab.evaluate(NAMED, words)
            assert [seen for _, seen in parts] == [True], words
            kinds.add(parts[0][0])
        assert {"plot", "control"} <= kinds and tab.locator(".task").evaluate(SEEN), task.inner_text()
        assert tab.locator(".task").inner_text().split() == task.inner_text().split()


def test_a_task_outlasts_a_reload_and_gives_way_to_the_next(visit):
    tab = visit("countries", "?t1=30")
    press(tab, "Take my best response")  # which gives the values of another task
    tab.wait_for_url(re.compile(r"t1=59\.91465$"))
    tab.reload()
    expect(tab.locator(".task")).to_contain_text("Little travel")
    tab.get_by_role("link", name="Find the threshold").click()
    expect(tab.locator(".task")).to_contain_text("Find the threshold")
    expect(tab.locator(".task")).to_be_in_viewport()


@pytest.mark.parametrize("name", NAMES)
def test_on_a_phone_it_opens_with_its_main_plot_and_first_slider_in_view(html, handheld, name):
    handheld.goto((html / "laboratory" / f"{name}.html").as_uri())
    for part in (handheld.locator(".plots .vector").first, handheld.get_by_role("slider").first):
        assert part.evaluate(SEEN)


@pytest.mark.parametrize("name", NAMES)
def test_on_a_phone_a_finger_drags_the_first_slider_and_the_main_plot_follows(html, handheld, name):
    tab = handheld
    tab.goto((html / "laboratory" / f"{name}.html").as_uri())
    plot, slider = tab.locator(".plots .vector").first, tab.get_by_role("slider").first
    drawn, place, box = plot.inner_html(), plot.bounding_box(), slider.bounding_box()
    start = slider.evaluate("slider => slider.value / slider.max")
    touch = tab.context.new_cdp_session(tab)
    for kind, along in (("touchStart", start), ("touchMove", 0.6), ("touchMove", 0.8)):
        finger = {"x": box["x"] + along * box["width"], "y": box["y"] + box["height"] / 2}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert slider.evaluate("slider => slider.value / slider.max") == pytest.approx(0.8, abs=0.05)
    assert plot.inner_html() != drawn and plot.bounding_box() == place


@pytest.mark.parametrize("name", NAMES)
def test_on_a_phone_any_plot_can_be_seen_with_any_control(html, handheld, name):
    handheld.goto((html / "laboratory" / f"{name}.html").as_uri())
    handheld.evaluate("document.querySelectorAll('.bench details').forEach(fold => fold.open = true)")
    plots = handheld.locator(".plots .vector")
    for k, control in enumerate(handheld.locator(".control").all()):
        control.evaluate(
            "part => scrollBy({top: part.getBoundingClientRect().top - 450, behavior: 'instant'})"
        )
        handheld.locator(".tabs button").nth(k % plots.count()).dispatch_event("click")
        assert control.evaluate(SEEN) and plots.nth(k % plots.count()).evaluate(SEEN), control.inner_text()


@pytest.mark.parametrize("name", NAMES)
def test_without_scripts_it_is_a_still_picture(html, scriptless, name):
    scriptless.goto((html / "laboratory" / f"{name}.html").as_uri())
    expect(scriptless.locator("#laboratory img")).to_be_visible()
