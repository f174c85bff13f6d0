// The laboratory of Eksin et al.: its controls, its presets, and what it draws and says.

(() => {
  const { blue, orange, ink, grey } = Plot.COLOURS;
  const { spaced } = Scale;
  const [DRAWN, WEIGHTS] = [200, 20]; // steps along the time axis, and along ω₂₁

  /** People keep moving house under Appendix C, so sizes have to be read on a fixed day. @param {State} s */
  const migrating = (s) => s.kappa > 0 || s.travel === "proportional";

  /** @type {Control[]} */
  // biome-ignore format: a table
  const main = [
    { name: "omega21", label: "Town 2's attention to town 1, ω₂₁", value: 0.25, min: 0, max: 1, step: 0.01 },
    { name: "mobility", label: "Travel λ (% a day)", value: 1e-5, min: 1e-10, max: 0.1, zero: true, percent: true },
    { name: "alpha1", label: "Response of town 1, α₁", value: 1, min: 0, max: 10, step: 0.1 },
    { name: "alpha2", label: "Response of town 2, α₂", value: 3, min: 0, max: 10, step: 0.1 },
    { name: "omega12", label: "Town 1's attention to town 2, ω₁₂", value: 0, min: 0, max: 1, step: 0.01 },
  ];

  /** @type {Experiment["groups"]} */
  // biome-ignore format: a table
  const groups = {
    "The disease": [
      { name: "beta0", label: "Transmission β₀ (a day)", value: 5 / 8, min: 0.1, max: 4.5, step: 0.025 },
      { name: "mu", label: "Onset μ (a day)", value: 1 / 3, min: 0.1, max: 2, step: 0.01 },
      { name: "delta", label: "Recovery δ (a day)", value: 1 / 4, min: 0.1, max: 1, step: 0.01 },
      { name: "exposed_infectiousness", label: "How infectious the exposed are", value: 0, min: 0, max: 1, step: 0.05 },
      { name: "seed", label: "Exposed in town 1 on day 0 (%)", value: 1e-3, min: 1e-6, max: 0.1, percent: true },
    ],
    "Other ways to travel": [
      { name: "n1", label: "Population of town 1, N₁", value: 1, min: 0.1, max: 100 },
      { name: "n2", label: "Population of town 2, N₂", value: 1, min: 0.1, max: 100 },
      { name: "travel", label: "Flows are", value: "fixed", options: { fixed: "λ times a population of 1 (Eqs 1-2)", proportional: "λ for each person (Eqs C.2-C.3)" } },
      { name: "kappa", label: "Flight from the worse outbreak, κ", value: 0, min: 0, max: 10, step: 0.5 },
      { name: "kappa_cases", label: "People flee from", value: "current", options: { current: "current cases (Eq. C.1)", cumulative: "all cases so far" }, idle: (s) => !s.kappa },
    ],
    Time: [
      { name: "days", label: "Days plotted", value: 300, min: 20, max: 1000, step: 10 },
      { name: "until", label: "Sizes are read", value: "end", options: { end: "when the outbreak is over", days: "on the last day plotted" }, idle: migrating },
    ],
  };

  const nobody = { alpha1: 0, alpha2: 0, omega21: 0, days: 160 };
  const weak = { alpha2: 1, omega21: 0.5 };
  const presets = {
    "Fig. 1A: busy road, nobody reacts": { ...nobody, mobility: 1e-2 },
    "Fig. 1B: 100 times less travel": { ...nobody, mobility: 1e-4 },
    "Fig. 1C: 1,000 times less travel": nobody,
    "Fig. 2: each town watches itself": { alpha2: 1, omega21: 0 },
    "Fig. 3: the first town alone": { mobility: 0, omega21: 0, days: 160 },
    "Fig. 4A: a weak response next door": weak,
    "Fig. 4B: a strong response next door": {},
    "Fig. 5: both respond strongly": { alpha1: 3, omega21: 0.8 },
    "Fig. 6: the warning comes late": { ...weak, mobility: 1e-2, days: 160 },
    "Fig. S1: half the attention abroad": { mobility: 1e-6, omega21: 0.5 },
    "Fig. S2: three quarters abroad": { mobility: 1e-6, omega21: 0.75 },
    "Fig. S3: people flee": { ...weak, kappa: 5, days: 1000 },
    "Fig. S4: a city beside a village": {
      ...weak,
      mobility: 1e-7,
      travel: "proportional",
      n1: 10,
      days: 1000,
    },
    "Fig. S5: a faster disease": { ...weak, beta0: 0.75 },
    "The preprint's Fig. 4": {
      ...weak,
      beta0: 0.5,
      mu: 0.5,
      delta: 0.33,
      exposed_infectiousness: 1,
      days: 200,
      until: "days",
    },
  };

  /** @param {number} share */
  const percent = (share) => (share > 0 && share < 5e-5 ? "under 0.01%" : `${(100 * share).toFixed(2)}%`);

  const sweep = Laboratory.remembered(
    (/** @type {{towns: Towns, horizon?: number}} */ { towns, horizon }) => {
      const bend = [0.93, 0.96, 1].map((share) => share * Seir.bounds(towns).awareness_threshold);
      const weights = new Set([...spaced(WEIGHTS, 1), ...bend.filter((weight) => weight < 1)]);
      return [...weights].map((omega21) => ({
        omega21,
        size: Seir.simulate({ ...towns, omega21 }, horizon).final_size,
      }));
    },
  );

  /** @param {State} state @returns {Run} */
  function run(state) {
    const { days, until, ...given } = state;
    const towns = /** @type {Towns} */ (given);
    const horizon = until === "days" || migrating(state) ? days : undefined;
    const { final_size, peak_day, path } = Seir.simulate(towns, horizon, spaced(DRAWN, days).slice(1));
    const { r0, awareness_threshold: threshold } = Seir.bounds(towns);

    /** @param {number[]} x @param {number[][]} rows By town. @returns {Series[]} */
    const pair = (x, rows, scale = 100) =>
      [blue, orange].map((colour, k) => ({
        label: `Town ${k + 1}`,
        x,
        y: rows.map((row) => scale * row[k]),
        colour,
      }));
    const time = { label: "Time (days)", min: 0, max: days };
    const course = (/** @type {"size" | "infected" | "beta"} */ field, scale = 100) =>
      pair(
        path.map((row) => row.day),
        path.map((row) => row[field]),
        scale,
      );
    const top = Scale.round(
      105 * Math.max(1e-6, ...path.flatMap((row) => row.infected)),
      [1, 1.5, 2, 3, 5, 7],
    );
    const critical = towns.beta0 / r0;

    const here = { omega21: towns.omega21, size: final_size };
    const points = sweep({ towns: { ...towns, omega21: 0 }, horizon }).filter(
      (point) => point.omega21 !== here.omega21,
    );
    const curve = [...points, here].sort((a, b) => a.omega21 - b.omega21);
    const weights = [...spaced(100, 1), Math.min(threshold, 1)].sort((a, b) => a - b);
    const bound = weights.map((omega21) => 100 * Seir.bounds({ ...towns, omega21 }).neighbour_bound);

    /** @type {Panel[]} */
    const panels = [
      {
        name: "Prevalence",
        x: time,
        y: { label: "Prevalence (% infectious)", min: 0, max: top },
        series: course("infected"),
        alt: "The infectious share of each town over time.",
      },
      {
        name: "Transmission",
        x: time,
        y: { label: "Transmission rate β (a day)", min: 0, max: 1.05 * Math.max(towns.beta0, critical) },
        series: [
          ...course("beta", 1),
          { label: "Too low to spread", x: [], y: [critical], colour: grey, line: ":" },
        ],
        alt: "The transmission rate of each town over time.",
      },
      {
        name: "Infected",
        x: time,
        y: { label: "Infected so far (%)", min: 0, max: 100 },
        series: course("size"),
        alt: "The share of each town that has been infected, over time.",
      },
      {
        name: "Final size",
        x: { label: "Attention to town 1, ω₂₁", min: 0, max: 1 },
        y: {
          label: horizon ? `Infected by day ${horizon} (%)` : "Final size (%)",
          min: 0,
          max: 100,
        },
        series: [
          ...pair(
            curve.map((point) => point.omega21),
            curve.map((point) => point.size),
          ),
          { label: "Bound (Eq. 10)", x: weights, y: bound, colour: orange, line: "--", width: 1.4 },
          ...(threshold <= 1 + 1e-9
            ? [{ label: "Threshold (Eq. 12)", x: [threshold], y: [], colour: grey, line: ":" }]
            : []),
          {
            label: "_This run",
            x: [here.omega21],
            y: [100 * final_size[1]],
            colour: ink,
            line: "None",
            marker: "o",
            size: 11,
          },
        ],
        alt: "The size of each outbreak against the attention that town 2 gives to town 1.",
        drags: "omega21",
      },
    ];

    const peaks = peak_day.map((day, k) => {
      if (Number.isNaN(day)) return `No case reaches town ${k + 1}.`;
      if (day === horizon) return `Town ${k + 1} has not peaked by then.`;
      return `Town ${k + 1} peaks on day ${day.toFixed(0)}${Math.round(day) > days ? ", past the end of the plots" : ""}.`;
    });
    const [first, second] = final_size.map(percent);
    const enough = Math.ceil(1000 * threshold - 1e-6) / 1000; // rounded down, it would fall short
    let rule = `Eq. 12 stops town 2's outbreak above ω₂₁ = ${enough.toFixed(3)}, if travel is rare.`;
    if (threshold > 1 - 1e-9)
      rule = "At these responses, Eq. 12 cannot promise that any attention stops town 2's outbreak.";
    if (r0 <= 1) rule = "No outbreak can grow.";
    const readout = [
      `${horizon ? `By day ${horizon}` : "In the end"}, ${first} of town 1 and ${second} of town 2 have been infected.`,
      `${peaks.join(" ")} R₀ = ${Scale.plain(r0)}. ${rule}`,
    ];
    const python = `from epineighbors import seir

towns = ${Exports.call("seir.two_localities", towns, TOWNS)}
outbreak = seir.simulate(towns${horizon ? `, days=${horizon}` : ""})
print(outbreak.final_size, outbreak.peak_day)`;
    return { panels, readout, python };
  }

  Laboratory.open({ name: "towns", main, groups, presets, moves: {}, run });
})();
