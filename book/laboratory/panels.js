// A laboratory's plots: all at once on a desk, and one at a time, chosen by tabs, on a phone.

/**
 * @typedef {Omit<Picture, "drag"> & {name: string, drags?: string}} Panel
 * `name` is on its tab. A drag in it sets the control named by `drags`.
 */

const Panels = (() => {
  /** A panel with the solid lines of a kept one behind it, as pale bands. @param {Panel} panel @param {Panel} kept @returns {Panel} */
  function compared(panel, kept) {
    const solid = kept.series.filter(({ line, marker, x, y }) => !line && !marker && x.length && y.length);
    const bands = solid.map((series) => ({
      ...series,
      label: `_${series.label}, kept`,
      width: 6,
      opacity: 0.3,
    }));
    /** @param {Axis} now @param {Axis} then */
    const both = (now, then) => ({
      ...now,
      min: Math.min(now.min, then.min),
      max: Math.max(now.max, then.max),
    });
    if (!bands.length) return panel;
    return {
      ...panel,
      x: both(panel.x, kept.x),
      y: both(panel.y, kept.y),
      series: [...bands, ...panel.series],
    };
  }

  /**
   * The plots' element, and the function that draws in it.
   * @param {(panel: Panel) => boolean} wanted Which to show first.
   */
  function make(wanted) {
    const tabs = Dom.html("div", { class: "tabs", role: "group", "aria-label": "The plot to show" });
    const plots = Dom.html("div", { class: "plots" });
    /** @type {((picture: Picture) => void)[]} */
    let draws;

    /** @param {number} chosen */
    function choose(chosen) {
      for (const [k, plot] of [...plots.children].entries()) {
        plot.classList.toggle("chosen", k === chosen);
        tabs.children[k].ariaPressed = String(k === chosen);
      }
    }

    /** @param {(Panel & Picture)[]} panels */
    function show(panels) {
      if (!draws) {
        tabs.append(...panels.map(({ name }, k) => Controls.button(name, () => choose(k))));
        plots.append(...panels.map(() => Dom.html("div")));
        choose(Math.max(panels.findIndex(wanted), 0));
        draws = [...plots.querySelectorAll("div")].map(Plot.make);
      }
      for (const [k, panel] of panels.entries()) draws[k](panel);
    }
    return { element: Dom.html("div", { class: "stage" }, tabs, plots), show };
  }

  return { compared, make };
})();
