// A chapter's explorer: draws the frame that matches its sliders. Python computed every frame for the build.

/**
 * @typedef {object} Explorer What `notebook/frames.py` writes.
 * @property {{label: string, shown: string[], start: number}[]} sliders
 * @property {RegionMap} [map] If it is a map. If not, it has axes and series.
 * @property {Axis} x
 * @property {Axis} y
 * @property {Series[]} series Each once, however many frames share it.
 * @property {{series: number[], values: number[], readout: string}[]} frames The last slider varies fastest.
 */

document.addEventListener("DOMContentLoaded", () => {
  for (const box of document.querySelectorAll(".explorer")) {
    const [still, readout, data] = box.children;
    /** @type {Explorer} */
    const { sliders, map, x, y, series, frames } = JSON.parse(data.textContent ?? "");
    const controls = sliders.map(({ label, shown, start }) => {
      const input = Dom.html("input", {
        type: "range",
        autocomplete: "off", // or Back could restore the slider and not its frame
        max: shown.length - 1,
        value: start,
        "aria-label": label,
      });
      Finger.guard(input);
      const value = Dom.html("b");
      still.before(Dom.html("label", {}, `${label}: `, value, input));
      return { input, value, shown };
    });
    const place = Dom.html("div");
    still.replaceWith(place);
    const alt = still.getAttribute("alt") ?? "";
    const paint = map && Regions.make(place, map, alt);
    const draw = map ? undefined : Plot.make(place);

    const show = () => {
      let index = 0;
      for (const { input, value, shown } of controls) {
        index = index * shown.length + input.valueAsNumber;
        input.ariaValueText = value.textContent = shown[input.valueAsNumber];
      }
      paint?.(frames[index].values);
      draw?.({ x, y, series: frames[index].series.map((k) => series[k]), alt });
      readout.textContent = frames[index].readout;
    };
    box.addEventListener("input", show);
    show();
  }
});
