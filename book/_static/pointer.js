// Reads a plot's values under the mouse, a finger or the arrow keys, and passes on a drag.

/** @typedef {{picture: Picture, placed: (number[] | null)[][], across: Scaled, up: Scaled}} Drawn */

const Pointer = (() => {
  const [NEAR, KEY_STEPS] = [12, 40]; // pixels from a mark; key presses across a plot

  /** What one series says at the pixel x, if anything. @param {Drawn} drawn @param {number} index @param {number} x @param {number} [y] */
  function reading({ picture, placed, across, up }, index, x, y) {
    const [series, points] = [picture.series[index], placed[index]];
    if (series.label === "_") return;
    if (!series.y.length)
      return Math.abs(across.pixel(series.x[0] ?? 0) - x) < NEAR && across.text(series.x[0] ?? 0);
    if (series.line === "None") {
      const distance = (/** @type {number[]} */ at) => Math.hypot(at[0] - x, at[1] - (y ?? at[1]));
      const near = points.filter((at) => at !== null).filter((at) => Math.abs(at[0] - x) < NEAR);
      const [at] = near.sort((a, b) => distance(a) - distance(b));
      return at && `(${across.text(across.value(at[0]))}, ${up.text(up.value(at[1]))})`;
    }
    for (let k = 1; k < points.length; k++) {
      const [a, b] = [points[k - 1], points[k]];
      if (a && b && a[0] - 1e-6 <= x && x <= b[0] + 1e-6 && a[0] < b[0]) {
        return up.text(up.value(a[1] + ((b[1] - a[1]) * (x - a[0])) / (b[0] - a[0])));
      }
    }
  }

  /** Returns the function to call with each new drawing. @param {HTMLElement} frame @param {(series: Series) => Element} key */
  function attach(frame, key) {
    const cursor = Dom.html("div", { class: "cursor", hidden: "" });
    const tip = Dom.html("div", { class: "values", role: "status" });
    frame.append(cursor, tip);
    Object.assign(frame, { tabIndex: 0, role: "application", ariaRoleDescription: "plot" });
    /** @type {Drawn} */
    let drawn;
    /** @type {number | undefined} */
    let at;

    /** Shows the values at a pixel, or none. @param {number} [x] @param {number} [y] */
    function show(x, y) {
      const { picture, across, up } = drawn;
      cursor.hidden = x === undefined;
      tip.replaceChildren();
      at = x === undefined ? x : Math.min(Math.max(x, across.from), across.to);
      if (at === undefined) return;
      const value = across.text(across.value(at));
      const exact = across.pixel(Number(value.replace("−", "-"))); // read at the value that is printed
      tip.append(Dom.html("b", {}, `${picture.x.label}: ${value}`));
      picture.series.forEach((series, index) => {
        const words = reading(drawn, index, exact, y);
        if (words)
          tip.append(Dom.html("div", {}, key(series), `${series.label.replace(/^_/, "")}: ${words}`));
      });
      cursor.style.cssText = `left: ${at}px; top: ${up.to}px; height: ${up.from - up.to}px`;
      tip.style.cssText = 2 * at > across.from + across.to ? "left: 0" : "right: 0";
    }

    const gesture = Finger.watch(frame);
    /** @param {PointerEvent} event */
    function follow(event) {
      const { left, top } = frame.getBoundingClientRect();
      const x = Math.min(Math.max(event.clientX - left, drawn.across.from), drawn.across.to);
      const lifted = event.type === "pointerup";
      const pressed = lifted || (event.buttons === 1 && event.type === "pointermove");
      const meant = event.pointerType === "mouse" || gesture() === "drag" || (lifted && gesture() === "tap");
      const drag =
        pressed &&
        meant &&
        event.button < 1 &&
        frame.hasPointerCapture(event.pointerId) &&
        drawn.picture.drag;
      if (event.type === "pointerdown") frame.setPointerCapture(event.pointerId);
      if (drag) drag(drawn.across.value(x));
      show(drag ? undefined : x, event.clientY - top);
    }
    for (const type of /** @type {const} */ (["pointerdown", "pointermove", "pointerup"]))
      frame.addEventListener(type, follow);
    frame.addEventListener("pointerleave", (event) => event.pointerType === "touch" || show());
    for (const type of ["blur", "pointercancel"]) frame.addEventListener(type, () => show());
    frame.addEventListener("keydown", (event) => {
      const { from, to } = drawn.across;
      const [here, step] = [at ?? from, (to - from) / KEY_STEPS];
      const moves = {
        ArrowLeft: here - step,
        ArrowRight: here + step,
        Home: from,
        End: to,
        Escape: undefined,
      };
      if (!(event.key in moves) || event.altKey) return;
      event.preventDefault();
      event.stopPropagation(); // Sphinx turns the page on an arrow key
      show(moves[/** @type {keyof typeof moves} */ (event.key)]);
    });

    return (/** @type {Drawn} */ latest) => {
      drawn = latest;
      frame.ariaLabel = `${drawn.picture.alt} The left and right arrow keys read its values.`;
      frame.classList.toggle("draggable", Boolean(drawn.picture.drag));
      if (at !== undefined) show();
    };
  }

  return { attach };
})();
