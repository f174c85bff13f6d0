// Lampert's laboratory, in which the reader governs country 1: its controls, presets, drawings and words.

(() => {
  const { blue, orange, green, ink, grey } = Plot.COLOURS;
  const { spaced } = Scale;
  const [CURVE, REPLIES] = [150, 50]; // steps along the payoff curve, and along each curve of best responses
  const SETTLED = 1e-7; // a smaller gain in payoff is not worth a move
  const SAME_DAY = 5e-5; // the searches cannot tell closer days apart
  const LAST_DAY = 1500;

  /** The controls are ratios, so that no two can contradict each other. @param {State} s @returns {Game} */
  function gameOf(s) {
    const { r0, r1, r2, i_max, delay, n1, n2, travel_stops, coupling } = s;
    const [i_min, i1, i2] = [s.floor, s.level1, s.level2].map((share) =>
      Controls.tidy(Math.max(share, s.floor) * i_max),
    );
    const [mu12, mu21] = [s.travel * n1, (s.shares === "equal" ? s.travel : s.travel2) * n2].map(
      Controls.tidy,
    );
    return {
      r0,
      r1,
      r2,
      i1: Math.min(i1, i_max),
      i2: Math.min(i2, i_max),
      i_min,
      i_max,
      delay,
      n1,
      n2,
      mu12,
      mu21,
      travel_stops,
      coupling,
    };
  }
  const modelOf = (/** @type {State} */ s) => Quarantine.model(gameOf(s));
  const reach = (/** @type {State} */ s) => Replies.horizon(modelOf(s));

  /** A day that a search found, without the digits that it cannot vouch for. @param {number} day */
  const found = (day) => Math.min(Number(day.toFixed(5)), LAST_DAY);
  const same = (/** @type {number} */ day, /** @type {number} */ other) => Math.abs(day - other) < SAME_DAY;
  /** A country's best response, its floor day and the planner's day for it. @param {State} s @param {number} me */
  function keyDays(s, me) {
    const [m, { plan }] = [modelOf(s), solved(gameOf(s))];
    return [Replies.best(m, me, me ? s.t1 : s.t2).day, m.floorDays[me], me ? plan.t2 : plan.t1].map(found);
  }
  const FLOOR_DAY = found(Quarantine.model(GAME).floorDays[0]);

  /** @type {Control[]} */
  // biome-ignore format: a table
  const main = [
    { name: "t1", label: "Your release day", value: 40, min: 0, max: LAST_DAY, step: 0.5, reach, marks: (s) => keyDays(s, 0) },
    { name: "t2", label: "Your neighbour's release day", value: FLOOR_DAY, min: 0, max: LAST_DAY, step: 0.5, reach, marks: (s) => keyDays(s, 1) },
    { name: "travel", label: "Travel (% of your residents abroad)", value: 0.002, min: 0, max: 0.1, step: 0.0005, percent: true },
    { name: "coupling", label: "Reading of travel", value: "approximate", options: { approximate: "a share abroad (Eq. 3)", full: "a share abroad (Eq. 4)", rate: "a daily rate (our guess)" } },
    { name: "travel_stops", label: "Cases stop crossing", value: "at_lockdown", options: { at_lockdown: "at lockdown (the paper)", after_delay: "after the delay (ours)" } },
  ];

  /** @type {Experiment["groups"]} */
  // biome-ignore format: a table
  const groups = {
    "The disease": [
      { name: "r1", label: "Your growth when open, r₁ (% a day)", value: 0.07, min: 0.02, max: 0.3, step: 0.005, percent: true },
      { name: "r2", label: "Their growth when open, r₂ (% a day)", value: 0.07, min: 0.02, max: 0.3, step: 0.005, percent: true },
      { name: "r0", label: "Growth in lockdown, r₀ (% a day)", value: -0.05, min: -0.2, max: -0.01, step: 0.005, percent: true },
      { name: "delay", label: "Delay before cases fall (days)", value: 14, min: 1, max: 40, step: 1 },
      { name: "i_max", label: "Ceiling (% infected)", value: 1e-3, min: 1e-4, max: 0.1, percent: true },
      { name: "floor", label: "Floor (% of the ceiling)", value: 0.05, min: 0.001, max: 0.9, percent: true },
    ],
    "The two countries": [
      { name: "level1", label: "Your prevalence on day 0 (% of the ceiling)", value: 1, min: 0.001, max: 1, percent: true },
      { name: "level2", label: "Their prevalence on day 0 (% of the ceiling)", value: 1, min: 0.001, max: 1, percent: true },
      { name: "n1", label: "Your population, N₁", value: 1, min: 0.01, max: 100 },
      { name: "n2", label: "Their population, N₂", value: 1, min: 0.01, max: 100 },
      { name: "shares", label: "They send abroad", value: "equal", options: { equal: "the same share as you", own: "the share below" } },
      { name: "travel2", label: "Their residents abroad (%)", value: 0.002, min: 0, max: 0.1, step: 0.0005, percent: true, idle: (s) => s.shares === "equal" },
    ],
  };

  /** Both countries wait for their floors. @param {State} values */
  function patient(values) {
    const [t1, t2] = modelOf({
      ...Controls.defaults([main, ...Object.values(groups)].flat()),
      ...values,
    }).floorDays.map(found);
    return { ...values, t1, t2 };
  }
  const case2 = { r1: 0.09, level2: 0.5, travel: 0.0025 };
  const case3 = { r1: 0.11, r2: 0.05, n1: 0.3, level2: 0.2, travel: 0.0025 };
  const presets = {
    "Case 1, and you are impatient": {},
    "Fig. 2, case 1: identical countries": patient({}),
    "Fig. 2, case 2: you are worse off": patient(case2),
    "Fig. 2, case 3: you are a hot spot": patient(case3),
    "Case 1, travel as a daily rate": patient({ coupling: "rate" }),
    "Case 1, ten times the travel": patient({ travel: 0.02 }),
    "Case 2, ten times the travel": patient({ ...case2, travel: 0.025 }),
    "Case 3, ten times the travel": patient({ ...case3, travel: 0.025 }),
    "Fig. 3, just under the threshold": patient({ travel: 0.011 }),
    "Fig. 3, far above it": patient({ travel: 0.05 }),
  };

  /** What depends on the game alone, and not on the two days. */
  const solved = Laboratory.remembered((/** @type {Game} */ game) => {
    const m = Quarantine.model(game);
    const [first, last] = [
      0.5 * Math.min(...m.floorDays),
      Math.min(1.3 * Math.max(...m.floorDays) + 5, Replies.horizon(m)),
    ];
    const days = spaced(REPLIES, last - first).map((day) => first + day); // the race is run near the floors
    return {
      days,
      replies: [0, 1].map((me) => days.map((day) => Replies.best(m, me, day).day)),
      plan: Replies.optimum(m),
    };
  });

  /** @type {Experiment["moves"]} */
  const moves = {
    "Take my best response": (s) => ({ t1: found(Replies.best(modelOf(s), 0, s.t2).day) }),
    "Let the neighbour respond": (s) => ({ t2: found(Replies.best(modelOf(s), 1, s.t1).day) }),
    "Follow the planner": (s) => ({
      t1: found(solved(gameOf(s)).plan.t1),
      t2: found(solved(gameOf(s)).plan.t2),
    }),
  };

  /** A country that waits for its floor goes on doing so when the floor's day moves. @param {State} before @param {State} after */
  function follow(before, after) {
    const [was, is] = [before, after].map((s) => modelOf(s).floorDays.map(found));
    const moved = ["t1", "t2"].flatMap((name, i) =>
      was[i] !== is[i] && same(before[name], was[i]) ? [[name, is[i]]] : [],
    );
    return Object.fromEntries(moved);
  }

  /** One of a country's key days, with just enough decimals that typing it leads there. @param {State} s @param {number} me @param {number} day */
  function typeable(s, me, day) {
    const [marks, now] = [keyDays(s, me), me ? s.t2 : s.t1];
    const leadsThere = (/** @type {number} */ typed) =>
      same(typed === now ? now : Controls.meant(marks, typed), day);
    const texts = [1, 2, 3, 4, 5].map((decimals) => day.toFixed(decimals));
    return texts.find((text) => leadsThere(Number(text))) ?? texts[4];
  }

  /** @param {State} state @returns {Run} */
  function run(state) {
    const [game, t1, t2] = [gameOf(state), state.t1, state.t2];
    const m = Quarantine.model(game);
    const { days, replies, plan } = solved(game);
    const [u, mine, theirs] = [m.payoffs(t1, t2), Replies.best(m, 0, t2), Replies.best(m, 1, t1)];
    const paths = [0, 1].map((i) => m.cycle(i, [t1, t2]));
    const end = Math.max(Replies.horizon(m), t1, t2);
    const choices = [...spaced(CURVE, end), t1, t2, mine.day, m.floorDays[0]].sort((a, b) => a - b);
    const lowest = Math.max(Math.min(u[0] - 0.004, 0.92 * mine.value), 0); // the top of the curve is very flat

    /** @type {(label: string, x: number[], y: number[], colour: string, marker: string, size: number) => Series} */
    const marks = (label, x, y, colour, marker, size) => ({
      label,
      x,
      y,
      colour,
      marker,
      size,
      line: "None",
    });
    const longest = Math.max(...[...paths, m.cycle(0, [end, 0])].flatMap((path) => path.days));
    const marked = [...days, ...replies.flat(), t1, t2, plan.t1, plan.t2];
    const near = { min: Math.min(...marked), max: Math.max(...marked) };

    /** @type {Panel[]} */
    const panels = [
      {
        name: "Prevalence",
        x: { label: "Time (days)", min: 0, max: longest },
        y: { label: "Prevalence (%)", min: 70 * game.i_min, max: 140 * game.i_max, log: true },
        series: [
          { label: "Floor and ceiling", x: [], y: [100 * game.i_min], colour: grey, line: ":", width: 1.2 },
          { label: "Floor and ceiling", x: [], y: [100 * game.i_max], colour: grey, line: ":", width: 1.2 },
          {
            label: "You",
            x: paths[0].days,
            y: paths[0].infected.map((share) => 100 * share),
            colour: blue,
            width: 4,
          },
          {
            label: "Your neighbour",
            x: paths[1].days,
            y: paths[1].infected.map((share) => 100 * share),
            colour: orange,
          },
          marks("You reopen", [t1], [100 * paths[0].infected[paths[0].days.indexOf(t1)]], ink, "o", 11),
        ],
        alt: "Prevalence in both countries over one cycle, between the floor and the ceiling.",
        drags: "t1",
      },
      {
        name: "Payoff curve",
        x: { label: "Your release day", min: 0, max: end },
        y: {
          label: "Payoff curve: your time open (%)",
          min: 100 * lowest,
          max: 100 * (mine.value + 0.08 * (mine.value - lowest)),
        },
        series: [
          {
            label: "Your payoff",
            x: choices,
            y: choices.map((day) => 100 * m.payoffs(day, t2)[0]),
            colour: blue,
          },
          { label: "The planner's day", x: [plan.t1], y: [], colour: green, line: "--", width: 1.4 },
          { ...marks("Your best response", [mine.day], [100 * mine.value], blue, "o", 16), hollow: true },
          marks("_Your day", [t1], [100 * u[0]], ink, "o", 11),
        ],
        alt: "Your payoff for each release day, if your neighbour keeps its day.",
        drags: "t1",
      },
      {
        name: "Best responses",
        x: { label: "Your release day", ...near },
        y: { label: "Best responses: their release day", ...near },
        series: [
          marks("Your best responses", replies[0], days, blue, "o", 4),
          marks("Theirs", days, replies[1], orange, "s", 4),
          marks("Planner", [plan.t1], [plan.t2], green, "*", 15),
          { ...marks("Their response to you", [t1], [theirs.day], orange, "o", 16), hollow: true },
          marks("_Your two days", [t1], [t2], ink, "o", 9),
        ],
        alt: "Each country's best response to the other's day, the planner's days, and the days now chosen.",
      },
    ];

    const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(2)}%`;
    const [myMove, theirMove] = [mine, theirs].map(({ day, value }, me) => {
      if (value - u[me] < SETTLED || same(day, me ? t2 : t1)) return "";
      const gain = Scale.plain(100 * (value - u[me]), 2);
      return `would gain ${gain} points by reopening on day ${typeable(state, me, day)}.`;
    });
    const replying = `You ${myMove || "can do no better."} Your neighbour ${theirMove || "can do no better."}`;
    const loss = (plan.value - plan.weights[0] * u[0] - plan.weights[1] * u[1]) / (1 - plan.value);
    const cost =
      loss < 10 * SETTLED || (same(t1, plan.t1) && same(t2, plan.t2))
        ? "The present days are as good as those."
        : `The present days mean ${Scale.plain(100 * loss, 2)}% more lockdown.`;
    const readout = [
      `You are open for ${percent(u[0])} of your cycle, and your neighbour for ${percent(u[1])}.`,
      myMove || theirMove ? replying : "Neither of you can do better alone: this is a Nash equilibrium.",
      `A planner would pick day ${typeable(state, 0, plan.t1)} for you and day ${typeable(state, 1, plan.t2)} for them. ${cost}`,
    ];
    if (Math.min(state.level1, state.level2) < state.floor)
      readout.push("A prevalence on day 0 is below the floor, so it starts on the floor.");
    const python = `from epineighbors import quarantine

game = ${Exports.call("quarantine.Game", game, GAME)}
t1, t2 = ${t1}, ${t2}
print(*quarantine.payoffs(game, t1, t2))
print(quarantine.best_response(game, 1, t2), quarantine.best_response(game, 2, t1))
print(quarantine.solve(game))`;
    return { panels, readout, python };
  }

  Laboratory.open({ name: "countries", main, groups, presets, moves, follow, run });
})();
