"""The mistakes that we expect. Each is a problem, a piece of its key, what replaces that, and its hint."""

from epineighbors_tools.publishing import problem_sets

MISTAKES = {
    "1-two-towns": [
        (1, "(I + R) /", "I /", "include the recovered"),
        (2, "E / (S + E)", "E / state.sum(axis=0)", "I and R stay at home"),
        (3, "1 - run.y[:2, -1]", "run.y[6:, -1]", "whether or not they have"),
        (4, "/ towns.immunity", "* towns.immunity", "is a time"),
    ],
    "2-a-bound": [
        (1, "(I + R)", "(E + I + R)", "without the exposed"),
        (2, " + k * (1 - S))", ")", "integrate both"),
        (3, "1 - brentq", "brentq", "in place of the final size"),
        (3, "1e-12, peak", "peak, 1", "the root S = 1"),
        (4, "lower_bound(r0, k1)", "lower_bound(r0, k2)", "the origin's k"),
    ],
    "3-the-game": [
        (1, " + way_back)", ")", "back at its start"),
        (1, "day), world.floor)", "day), 0)", "below the floor"),
        (2, "people[:, None]", "people", "Row i of A"),
        (
            3,
            "range(1, 151)",
            "range(1, int(np.log(world.start[country] / world.floor) / world.decline) + 2)",
            "go that far",
        ),
        (4, "max(first - now[0], second - now[1], 0)", "first + second - now.sum()", "take the larger"),
    ],
    "4-real-data": [
        (1, "new.where(new >= 0)", "new.clip(lower=0)", "as zero"),
        (1, "totals.diff()", "totals", "Take differences first"),
        (2, "(cases.index - cases.index[0]).days", "np.arange(len(cases))", "closes the gap"),
        (3, "2 * r * share", "r * share", "c = 2 r"),
        (4, "for r0 in rates(falling)", "for r0 in rates(falling)[1:2]", "nine"),
    ],
}
# Numbers that a lecturer might pick. Many would blunt a test that followed them.
OTHER_NUMBERS = {
    "1-two-towns": {"0.6": "0.9", "= 20 ": "= 0 ", "= 200 ": "= 1 ", "(1, 2)": "(0, 0)"},
    "2-a-bound": {"2.2": "3.1", "k = 3.0": "k = 0.0", "12.0": "0.0", "latent = 3.0": "latent = 0.001"},
    "3-the-game": {
        "0.12, 0.05": "0.06, 0.09",
        "1.0, 0.8": "1.0, 1.0",
        "1.0, 1.2": "1.0, 1.0",
        "0.05  # the": "1e-4  # the",
    },
    "4-real-data": {'= "United Kingdom"': '= "Germany"', "06-30": "06-05", "= 14 ": "= 10 "},
}


def edit(notebook, cell, changes):
    """The notebook, with each piece of that cell replaced."""
    cell = problem_sets.by_id(notebook)[cell]
    for old, new in changes.items():
        assert cell.source.count(old) == 1, old
        cell.source = cell.source.replace(old, new)
    return notebook


def with_a_mistake(name, mistake):
    """The key of a set, with one of its `MISTAKES`."""
    problem, right, wrong, _ = mistake
    return edit(problem_sets.with_key(name), f"answer-{problem}", {right: wrong})
