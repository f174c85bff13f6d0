// Draws a map whose regions are coloured by a value each. The colours are the same in both themes.

/**
 * @typedef {object} RegionMap What `notebook/frames.py` writes for a map.
 * @property {string} label Of the values.
 * @property {number} top Of the scale, which starts at 0.
 * @property {string[]} ramp The scale's colours, evenly spaced.
 * @property {string} view An SVG viewBox.
 * @property {Record<string, string>} outlines SVG paths, by name.
 */

const Regions = (() => {
  /** Fills `box` with a map, and returns the function that colours it. @param {HTMLElement} box @param {RegionMap} map @param {string} alt */
  function make(box, { label, top, ramp, view, outlines }, alt) {
    const names = Object.keys(outlines);
    const shapes = names.map((name) => Dom.svg("path", { d: outlines[name], class: "region" }));
    const canvas = Dom.svg(
      "svg",
      { role: "img", class: "canvas", viewBox: view, "aria-label": alt },
      ...shapes,
    );
    const tip = Dom.html("div", { class: "values", role: "status" });
    const frame = Dom.html("div", { class: "frame" }, canvas, tip);
    const ariaLabel = `${alt} The left and right arrow keys read its values.`;
    Object.assign(frame, { tabIndex: 0, role: "application", ariaRoleDescription: "map", ariaLabel });
    const bar = Dom.html("span", { class: "ramp", style: `background: linear-gradient(90deg, ${ramp})` });
    box.classList.add("vector", "map");
    box.append(frame, Dom.html("div", { class: "scale" }, `${label}: 0`, bar, Scale.plain(top, 3)));

    /** @type {number[]} */
    let values = [];
    let chosen = -1;
    /** @param {number} index */
    function choose(index) {
      chosen = index;
      for (const [k, shape] of shapes.entries()) shape.classList.toggle("chosen", k === chosen);
      tip.textContent = chosen < 0 ? "" : `${names[chosen]}. ${label}: ${Scale.plain(values[chosen], 3)}`;
    }
    frame.addEventListener("pointerover", ({ target }) =>
      choose(shapes.indexOf(/** @type {SVGElement} */ (target))),
    );
    frame.addEventListener("pointerleave", (event) => event.pointerType === "touch" || choose(-1));
    for (const type of ["blur", "pointercancel"]) frame.addEventListener(type, () => choose(-1));
    frame.addEventListener("keydown", (event) => {
      const last = names.length - 1;
      const [ArrowLeft, ArrowRight] = [Math.max(chosen - 1, 0), Math.min(chosen + 1, last)];
      const index = { ArrowLeft, ArrowRight, Home: 0, End: last, Escape: -1 }[event.key];
      if (index === undefined || event.altKey) return;
      event.preventDefault();
      event.stopPropagation(); // Sphinx turns the page on an arrow key
      choose(index);
    });

    return (/** @type {number[]} */ latest) => {
      values = latest;
      for (const [k, shape] of shapes.entries())
        shape.style.fill = ramp[Math.round(Math.min(values[k] / top, 1) * (ramp.length - 1))];
      choose(chosen);
    };
  }

  return { make };
})();
