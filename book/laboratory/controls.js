// A laboratory's controls: their widgets, and their values as typed and as written in the address.

/**
 * @typedef {Record<string, any>} State The value of each control, by its name.
 *
 * @typedef {object} Control A number from `min` to `max`, or one of the `options`.
 * @property {string} name In the address.
 * @property {string} label
 * @property {number | string} value When the address gives none.
 * @property {Record<string, string>} [options] The words for each value.
 * @property {number} [min]
 * @property {number} [max]
 * @property {number} [step] Of the slider. Without one, it moves by equal factors.
 * @property {boolean} [zero] Whether 0 is allowed too, left of `min`.
 * @property {boolean} [percent] Whether the value, a fraction, is shown and typed in percent.
 * @property {(state: State) => number} [reach] Where the slider ends, if short of `max`.
 * @property {(state: State) => number[]} [marks] Values between the steps. The nearest step snaps to the first of
 * them, and a typed number stands for the last that rounds to it.
 * @property {(state: State) => boolean} [idle] Whether the other values leave it without effect.
 */

const Controls = (() => {
  const PER_DECADE = 20;
  const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
  const TYPED = new RegExp(String.raw`^(${NUMBER})(?:\s*/\s*(${NUMBER}))?\s*(%?)$`, "i");

  /** Drops the round-off of a conversion. @param {number} value */
  const tidy = (value) => Number(value.toPrecision(15));

  /** @param {string} text */
  const quoted = (text) => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;

  /** @param {Control} control @param {number | string} value */
  function shown(control, value) {
    if (control.options) return control.options[value];
    return Scale.plain(Number(value) * (control.percent ? 100 : 1), 6);
  }

  /**
   * The value that `text` gives a control. Throws a message for the reader if it gives none.
   * @param {Control} control @param {string} text @param {boolean} percent Whether a bare number is in percent.
   */
  function parse(control, text, percent) {
    const { options, min = 0, max = 0, zero } = control;
    if (options && Object.hasOwn(options, text)) return text;
    if (options) throw new RangeError(`${quoted(text)} is not one of ${Object.keys(options).join(", ")}`);
    const parts = TYPED.exec(text.trim().replaceAll("−", "-"));
    if (text.includes(","))
      throw new RangeError(
        `${quoted(text)} has a comma. Write decimals with a point, as in 0.4, and thousands with no mark`,
      );
    if (!parts) throw new RangeError(`${quoted(text)} is not a number such as 0.5, 1e-4 or 5/8`);
    const given = Number(parts[1]) / Number(parts[2] ?? 1);
    const value = percent || parts[3] ? tidy(given / 100) : given;
    if ((value >= min && value <= max) || (zero && value === 0)) return value + 0;
    const [low, high] = [min, max].map((end) =>
      control.percent ? `${Scale.plain(100 * end)}%` : Scale.plain(end, 6),
    );
    throw new RangeError(`${quoted(text)} is not ${zero ? "0 or " : ""}between ${low} and ${high}`);
  }

  /** @param {Control[]} controls @returns {State} */
  const defaults = (controls) => Object.fromEntries(controls.map(({ name, value }) => [name, value]));

  /** The state in a query, and a sentence for each part that cannot be used. @param {Control[]} controls @param {URLSearchParams} query */
  function read(controls, query) {
    const state = defaults(controls);
    const faults = [];
    for (const name of new Set(query.keys())) {
      const [control, texts] = [controls.find((each) => each.name === name), query.getAll(name)];
      if (!control) faults.push(`There is no parameter ${quoted(name)}.`);
      else if (new Set(texts).size > 1) faults.push(`${name} is given more than once.`);
      else {
        try {
          state[name] = parse(control, texts[0], false);
        } catch (error) {
          faults.push(`${name}: ${/** @type {Error} */ (error).message}.`);
        }
      }
    }
    return { state, faults };
  }

  /** A query with the values that differ from the defaults. @param {Control[]} controls @param {State} state */
  function write(controls, state) {
    const changed = controls.filter(({ name, value }) => state[name] !== value);
    return new URLSearchParams(changed.map(({ name }) => [name, String(state[name])]));
  }

  /** A slider's position for a value, and back. @param {Control} control */
  function track({ min = 0, max = 0, step, zero }) {
    const first = zero ? 1 : 0;
    /** @param {number} value */
    const position = (value) =>
      Math.round(step ? (value - min) / step : value && first + PER_DECADE * Math.log10(value / min));
    /** @param {number} at */
    function value(at) {
      if (step) return Number((min + at * step).toFixed(9));
      return at < first ? 0 : Math.min(Number((min * 10 ** ((at - first) / PER_DECADE)).toPrecision(2)), max);
    }
    return { position, value };
  }

  /** The step nearest to `value`, or a mark beside it. @param {Control} control @param {State} state @param {number} value */
  function snapped(control, state, value) {
    const { position, value: valueAt } = track(control);
    return (
      control.marks?.(state).find((mark) => position(mark) === position(value)) ?? valueAt(position(value))
    );
  }

  /** The mark that rounds to a typed number, at one decimal or more; or else the number. @param {number[]} marks @param {number} typed */
  function meant(marks, typed) {
    if (marks.includes(typed)) return typed;
    const decimals = Math.max(String(typed).split(".")[1]?.length ?? 0, 1);
    return marks.findLast((mark) => Number(mark.toFixed(decimals)) === typed) ?? typed;
  }

  /** @param {string} words @param {() => void} act */
  function button(words, act) {
    const element = Dom.html("button", { type: "button" }, words);
    element.addEventListener("click", act);
    return element;
  }

  /** A control's element, and the function that shows a state in it. @param {Control} control @param {(change: State) => void} set */
  function widget(control, set) {
    const { name, label, options, max = 0 } = control;
    const element = Dom.html("div", { class: "control" }, Dom.html("label", { for: `value-${name}` }, label));
    if (options) {
      const items = Object.entries(options).map(([value, words]) => Dom.html("option", { value }, words));
      const menu = element.appendChild(
        Dom.html("select", { id: `value-${name}`, name, autocomplete: "off" }, ...items),
      );
      menu.addEventListener("change", () => set({ [name]: menu.value }));
      const show = (/** @type {State} */ state) =>
        Object.assign(menu, { value: state[name], disabled: control.idle?.(state) });
      return { element, show };
    }
    const { position, value } = track(control);
    const fault = Dom.html("div", { id: `fault-${name}`, class: "fault", role: "alert" });
    const box = Dom.html("input", {
      id: `value-${name}`,
      name,
      type: "text",
      autocomplete: "off",
      "aria-describedby": fault.id,
    });
    const slider = Dom.html("input", {
      id: `slider-${name}`,
      type: "range",
      autocomplete: "off",
      "aria-label": label,
    });
    Finger.guard(slider);
    element.append(box, slider, fault);
    /** @type {State} */
    let current;
    slider.addEventListener("input", () =>
      set({ [name]: snapped(control, current, value(slider.valueAsNumber)) }),
    );
    box.addEventListener("change", () => {
      try {
        const typed = Number(parse(control, box.value, Boolean(control.percent)));
        set({ [name]: meant(control.marks?.(current) ?? [], typed) });
      } catch (error) {
        box.ariaInvalid = "true";
        fault.textContent = `${label}: ${/** @type {Error} */ (error).message}. The plots keep the last good value.`;
      }
    });
    /** @param {State} state */
    function show(state) {
      current = state;
      slider.max = String(position(Math.min(Math.max(control.reach?.(state) ?? max, state[name]), max)));
      slider.valueAsNumber = position(state[name]);
      slider.ariaValueText = box.value = shown(control, state[name]);
      slider.disabled = box.disabled = Boolean(control.idle?.(state));
      box.ariaInvalid = fault.textContent = null;
    }
    return { element, show };
  }

  return { button, defaults, meant, read, shown, snapped, tidy, widget, write };
})();
