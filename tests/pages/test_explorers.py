"""The explorers on the chapters' pages: that they work, and that moving them shows what the text says."""

import json
import re

import numpy as np
import pytest

from epineighbors import seir
from epineighbors_tools.book import BOOK, chapters

expect = pytest.importorskip("playwright.sync_api").expect


def address(html, chapter):
    return html / chapters()[chapter].relative_to(BOOK).with_suffix(".html")


class Frames:
    """The data of a chapter's explorer. Results have one axis for each slider."""

    def __init__(self, html, chapter, number=0):
        page = address(html, chapter).read_text("utf-8")
        self.data = json.loads(re.findall(r'application/json">(\{"sliders.*?)</script>', page)[number])
        self.shape = [len(slider["shown"]) for slider in self.data["sliders"]]

    def of(self, label, measure):
        def one(frame):
            drawn = (self.data["series"][k] for k in frame["series"])
            (series,) = (series for series in drawn if series["label"] == label)
            return measure(np.array(series["x"], float), np.array(series["y"], float))

        return np.reshape([one(frame) for frame in self.data["frames"]], self.shape)

    def says(self, words):
        return np.reshape([words in frame["readout"] for frame in self.data["frames"]], self.shape)


def peak_day(x, y):
    return x[y.argmax()]


def peak(_, y):
    return y.max()


def first(_, y):
    return y[0]


def last(_, y):
    return y[-1]


def place(x, _):
    return x[0]


def rises(values, axis=0):
    return (np.diff(values, axis=axis) > 0).all()


def travel_moves_the_second_outbreak_and_keeps_its_shape(frames):
    days, heights = (frames.of("Town 2, infectious", measure) for measure in (peak_day, peak))
    assert rises(-days) and np.ptp(days) > 60
    assert np.ptp(heights) < 0.05 * heights.max()


def a_response_changes_the_end_and_not_the_start(frames):
    heights = frames.of("With distancing", peak)
    assert rises(-heights) and heights[0] > 4 * heights[-1]
    takes_off = frames.of("With distancing", lambda x, y: np.interp(0.1, y[: y.argmax()], x[: y.argmax()]))
    assert np.ptp(takes_off) < 0.05 * takes_off.min()


def the_diamond_never_passes_the_circle_and_quick_onset_closes_the_gap(frames):
    gap = frames.of("Root of Eq. 6", place) - frames.of("Simulated", place)
    assert gap.min() > 0 and rises(-gap, axis=1)


def attention_delays_the_outbreak_and_then_stops_it_later_beside_a_careful_origin(frames):
    days, heights = (frames.of("Town 2", measure) for measure in (peak_day, peak))
    stopped = heights < 0.005
    assert rises(-heights) and stopped[-1].all() and not stopped[0].any()
    assert rises(stopped.argmax(axis=0))
    assert all(rises(day[height > 0.05]) for day, height in zip(days.T, heights.T, strict=True))


def a_careful_origin_or_fast_travel_spoils_the_benefit(frames):
    saved = frames.of("Looks inwards", last) - frames.of("Watches the origin", last)
    assert rises(-saved, axis=0) and rises(-saved, axis=1)
    assert (saved[0] > 0).all() and (saved[-1] < 0).all()
    assert ((saved < 0) == frames.says("costs")).all()


def the_open_spell_grows_with_the_wait_and_then_stops(frames):
    growth = np.diff(frames.of("Open", lambda x, _: np.ptp(x)))
    assert (growth[:10] > 1).all() and abs(growth[-3:]).max() < 0.01


def the_crossing_leaves_the_floor_day_and_then_vanishes(frames):
    waits, apart = frames.says("wait for the floor"), frames.says("do not cross")
    assert waits[0] and apart[-1] and np.diff(waits).sum() == np.diff(apart).sum() == 1
    days = frames.of("Nash equilibrium", lambda x, _: x.sum())
    assert days[waits] == pytest.approx(59.9, abs=0.1)
    assert (racing := days[~waits & ~apart]).size > 4 and rises(-racing)


def travel_lifts_the_gain_above_zero_and_delay_puts_that_off(frames):
    pays = frames.of("Gain of country 1", peak) > 1e-9
    assert not pays[0].any() and pays[-1].all() and rises(pays.argmax(axis=0))
    assert (pays == frames.says("early pays")).all()


def the_wave_leaves_new_york_and_attention_damps_it(frames):
    shares = np.reshape([frame["values"] for frame in frames.data["frames"]], (*frames.shape, -1))
    assert frames.says("New York")[0].all() and not frames.says("New York")[-1].any()
    assert rises(-np.median(shares.max(axis=0), axis=1))
    assert shares.max() <= frames.data["map"]["top"]


def travel_moves_the_step_and_keeps_its_height(frames):
    escapes = frames.of("Stochastic runs", lambda x, y: x[y.searchsorted(5) - 1] * (y[0] < 5))
    assert escapes[0] > 90 and escapes[-1] == 0
    assert escapes == pytest.approx(frames.of("Escape, by the formula", place), abs=12)
    assert np.ptp(frames.of("Stochastic runs", peak)) < 3


def travel_turns_too_much_into_too_little_at_any_price(frames):
    assert frames.says("too high")[:2].all() and frames.says("too low")[-1].all()
    assert (frames.of("Social optimum", place) < frames.of("Nash equilibrium", place))[0].all()


def a_longer_memory_puts_the_later_waves_off(frames):
    after_a_year = frames.of("Ever infected", lambda x, y: np.interp(365, x, y))
    assert rises(-after_a_year[:5]) and after_a_year[-1] < 20 < frames.of("Ever infected", last)[-1]


LESSONS = {
    "forgetting": [a_longer_memory_puts_the_later_waves_off],
    "whom-to-watch": [the_wave_leaves_new_york_and_attention_damps_it],
    "whole-people": [travel_moves_the_step_and_keeps_its_height],
    "one-game": [travel_turns_too_much_into_too_little_at_any_price],
    "networked-seir": [travel_moves_the_second_outbreak_and_keeps_its_shape],
    "distancing": [a_response_changes_the_end_and_not_the_start],
    "origin-bound": [the_diamond_never_passes_the_circle_and_quick_onset_closes_the_gap],
    "adopted-awareness": [attention_delays_the_outbreak_and_then_stops_it_later_beside_a_careful_origin],
    "who-benefits": [a_careful_origin_or_fast_travel_spoils_the_benefit],
    "lockdown-cycle": [the_open_spell_grows_with_the_wait_and_then_stops],
    "release-game": [the_crossing_leaves_the_floor_day_and_then_vanishes],
    "travel-threshold": [travel_lifts_the_gain_above_zero_and_delay_puts_that_off],
}


@pytest.mark.parametrize("chapter", chapters())
def test_moving_it_shows_what_the_text_says(html, chapter):
    assert address(html, chapter).read_text("utf-8").count('class="explorer"') == len(
        LESSONS.get(chapter, [])
    )
    for number, lesson in enumerate(LESSONS.get(chapter, [])):
        lesson(frames := Frames(html, chapter, number))
        for frame in frames.data["frames"]:
            assert not re.search(
                r"\b(nan|inf)\b|\b0\.0+(%| days)|(\b[\d.]+%).* instead of \2", frame["readout"]
            )


def numbers_in(frames):
    return ([float(text) for text in re.findall(r"\d+\.?\d*", f["readout"])] for f in frames.data["frames"])


def test_a_readout_that_does_a_sum_adds_up_as_printed(html):
    for spell, length, share in numbers_in(Frames(html, "lockdown-cycle")):
        assert round(100 * spell / length, 1) == share
    for earlier, later, gap in numbers_in(Frames(html, "networked-seir")):
        assert round(later - earlier, 1) == gap


def test_the_pointer_and_the_keys_read_the_models_values(html, desk):
    desk.goto(address(html, "networked-seir").as_uri())
    plot, values = desk.locator(".explorer .frame"), desk.locator(".explorer .values")
    outbreak = seir.simulate(seir.two_localities(1e-4), 220)

    def check():
        day = float(re.search(r"\(days\): ([\d.]+)", values.inner_text())[1])
        shown = float(re.search(r"Town 2, infectious: ([\d.]+)", values.inner_text())[1])
        assert shown == pytest.approx(100 * np.interp(day, outbreak.days, outbreak.infected[:, 1]), abs=0.1)
        assert shown > 1

    plot.hover(position={"x": 0.42 * plot.bounding_box()["width"], "y": 100})
    check()
    plot.press("Home")
    for _ in range(16):
        plot.press("ArrowRight")
    check()
    assert desk.url.endswith("networked-seir.html")
    plot.press("Escape")
    expect(values).to_be_empty()


def test_the_map_reads_each_states_value(html, desk):
    desk.goto(address(html, "whom-to-watch").as_uri())
    plot, values = desk.locator(".explorer .frame"), desk.locator(".explorer .values")
    names = list(Frames(html, "whom-to-watch").data["map"]["outlines"])
    plot.locator(".region").nth(names.index("Texas")).hover()
    expect(values).to_contain_text("Texas. Prevalence (%): ")
    plot.press("Home")
    for _ in range(names.index("New York")):
        plot.press("ArrowRight")
    files = BOOK / "data/us_air_flows.csv", BOOK / "data/us_air_populations.csv"
    states = seir.read_network(*files, origin="New York", scale=100 / 366, alpha=1)
    right = 100 * seir.simulate(states, 70).infected[-1, states.names.index("New York")]
    assert float(values.inner_text().removeprefix("New York. Prevalence (%): ")) == pytest.approx(
        right, abs=0.02
    )
    assert desk.url.endswith("whom-to-watch.html")


def test_its_ink_follows_the_theme(html, desk):
    inks = []
    for scheme in ("light", "dark"):
        desk.emulate_media(color_scheme=scheme)
        desk.goto(address(html, "distancing").as_uri())
        fill = desk.locator(".explorer text").first.evaluate("text => getComputedStyle(text).fill")
        inks.append(sum(map(int, re.findall(r"\d+", fill))) / 3)
    assert inks[0] < 80 < 180 < inks[1]


def test_without_scripts_it_is_a_still_picture(html, scriptless):
    scriptless.goto(address(html, "networked-seir").as_uri())
    expect(scriptless.locator(".explorer img")).to_be_visible()
    expect(scriptless.locator(".explorer")).to_contain_text("37.8 days apart")
    assert scriptless.locator(".explorer input").count() == 0
