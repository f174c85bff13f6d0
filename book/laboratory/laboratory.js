// The bench that both laboratories share: it lays out the controls and the plots, and keeps them in step.

/**
 * @typedef {{panels: Panel[], readout: string[], python: string}} Run
 *
 * @typedef {object} Experiment
 * @property {string} name
 * @property {Control[]} main The controls that are never folded away.
 * @property {Record<string, Control[]>} groups The others, by the headings of their folds.
 * @property {Record<string, State>} presets
 * @property {Record<string, (state: State) => State>} moves Buttons that change the state.
 * @property {(before: State, after: State) => State} [follow] What else changes when the reader sets a control.
 * @property {(state: State) => Run} run
 */

const Laboratory = (() => {
  /** `compute`, which is not run again for the arguments of its last call. @template A, R @param {(argument: A) => R} compute */
  function remembered(compute) {
    /** @type {{key: string, result: R} | undefined} */
    let last;
    return (/** @type {A} */ argument) => {
      const key = JSON.stringify(argument);
      if (last?.key !== key) last = { key, result: compute(argument) };
      return last.result;
    };
  }

  /** The menu of presets, and the function that shows a state in it. @param {Experiment["presets"]} presets @param {State} start @param {(state: State) => void} load */
  function presetMenu(presets, start, load) {
    const options = ["Your own values", ...Object.keys(presets)].map((words) =>
      Dom.html("option", {}, words),
    );
    options[0].disabled = true;
    const menu = Dom.html("select", { id: "preset", autocomplete: "off" }, ...options);
    menu.addEventListener("change", () => load({ ...start, ...presets[menu.value] }));
    /** @param {State} state */
    function show(state) {
      const matches = (/** @type {State} */ values) =>
        Object.keys(start).every((name) => state[name] === (values[name] ?? start[name]));
      menu.selectedIndex = 1 + Object.values(presets).findIndex(matches);
    }
    const label = Dom.html("label", { for: "preset" }, "Start from");
    return { element: Dom.html("div", { class: "control" }, label, menu), show };
  }

  /** Replaces the still picture in #laboratory with a live experiment. @param {Experiment} experiment */
  function open({ name, main, groups, presets, moves, follow, run }) {
    const controls = [main, ...Object.values(groups)].flat();
    const start = Controls.defaults(controls);
    const task = Task.find(controls);
    const keptRun = remembered(run);
    let state = start;
    /** @type {State | undefined} */
    let kept;
    /** @type {Panel[]} */
    let panels = [];

    const adjust = (/** @type {State} */ change) =>
      set({ ...follow?.(state, { ...state, ...change }), ...change });
    const widgets = new Map(controls.map((control) => [control, Controls.widget(control, adjust)]));
    const elements = (/** @type {Control[]} */ members) =>
      members.map((each) => widgets.get(each)?.element ?? "");
    const folds = Object.entries(groups).map(([heading, members]) =>
      Dom.html("details", {}, Dom.html("summary", {}, heading), ...elements(members)),
    );
    const preset = presetMenu(presets, start, (values) => {
      set(values);
      unfoldChanged();
    });
    const keep = Controls.button("Keep this run", () => {
      kept = kept ? undefined : state;
      set({});
    });
    const buttons = [
      ...Object.entries(moves).map(([words, move]) => Controls.button(words, () => set(move(state)))),
      keep,
      Controls.button("Reset", () => {
        kept = undefined;
        set(start);
      }),
      Controls.button("Download CSV", () => Exports.download(name, panels)),
    ];
    const message = Dom.html("div", { class: "fault", role: "alert" });
    const readout = Dom.html("div", { class: "readout", role: "status" });
    const keptWords = Dom.html("p", { class: "kept" });
    const stage = Panels.make(({ y }) => Boolean(task?.names(y.label)));
    const python = Exports.python();

    // What the task names comes first, which on a phone is straight under the plot.
    const leading = task ? controls.filter(({ label }) => task.names(label)) : main.slice(0, 2);
    const named = buttons.filter((button) => task?.names(button.textContent ?? ""));
    /** @type {(kind: string, ...content: (Node | string)[]) => HTMLElement} */
    const box = (kind, ...content) => Dom.html("div", { class: kind }, ...content);
    const foremost = box("foremost", box("buttons", ...named), ...elements(leading));
    const rest = box(
      "rest",
      ...elements(main.filter((each) => !leading.includes(each))),
      preset.element,
      ...folds,
    );
    const parameters = Dom.html(
      "div",
      { class: "controls", role: "group", "aria-label": "Parameters" },
      foremost,
      rest,
    );
    const others = box("buttons", ...buttons.filter((button) => !named.includes(button)));
    const bench = box(`bench ${name}`, parameters, box("screen", others, readout, stage.element, keptWords));
    document
      .getElementById("laboratory")
      ?.replaceChildren(message, task?.element ?? "", bench, python.element);

    /** What a drag in a panel does, if anything. @param {Panel} panel @returns {Picture["drag"]} */
    function dragIn({ drags }) {
      const control = controls.find(({ name }) => name === drags);
      if (!control) return;
      const end = Math.min(control.reach?.(state) ?? Infinity, control.max ?? 0);
      return (x) => adjust({ [control.name]: Controls.snapped(control, state, Math.min(x, end)) });
    }

    function show() {
      const [now, then] = [run(state), kept && keptRun(kept)];
      panels = now.panels.map((panel, k) => (then ? Panels.compared(panel, then.panels[k]) : panel));
      stage.show(panels.map((panel) => ({ ...panel, drag: dragIn(panel) })));
      readout.replaceChildren(...now.readout.map((sentence) => Dom.html("p", {}, sentence)));
      const before = kept ?? state;
      const values = controls
        .filter(({ name }) => before[name] !== state[name])
        .map((control) => `${control.label} was ${Controls.shown(control, before[control.name])}.`);
      keptWords.textContent = then
        ? `Pale bands are the kept run. ${values.join(" ")} ${then.readout[0]}`
        : "";
      python.show(now.python);
      keep.textContent = kept ? "Drop the kept run" : "Keep this run";
      for (const widget of [preset, ...widgets.values()]) widget.show(state);
    }

    function unfoldChanged() {
      for (const [k, members] of Object.values(groups).entries())
        folds[k].open ||= members.some(({ name }) => state[name] !== start[name]);
    }

    const writeAddress = Address.follow(controls, (found) => {
      ({ state, kept } = found);
      message.textContent = found.fault;
      show();
      unfoldChanged();
    });

    /** @param {State} change */
    function set(change) {
      state = { ...state, ...change };
      message.replaceChildren();
      show();
      writeAddress({ state, kept });
    }

    Object.assign(globalThis, { laboratory: { controls, presets, run } }); // for the console, and for CI
  }

  return { open, remembered };
})();
