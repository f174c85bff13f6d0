// What a reader takes away from a laboratory: the plotted points as CSV, and the Python that repeats the run.

const Exports = (() => {
  /** A call in Python, with the arguments that differ from its defaults. @param {string} name @param {State} values @param {State} defaults */
  function call(name, values, defaults) {
    const changed = Object.entries(values).filter(([key, value]) => value !== defaults[key]);
    const lines = changed.map(([key, value]) => `\n    ${key}=${JSON.stringify(value)},`);
    return `${name}(${lines.join("")}${lines.length ? "\n" : ""})`;
  }

  /** Every plotted point, in the columns of the book's own CSV files. @param {Panel[]} panels */
  function csv(panels) {
    const rows = panels.flatMap(({ x, y, series }, number) =>
      series.flatMap((each) =>
        (each.x.length ? each.x : each.y).map((_, k) => {
          const [name, xLabel, yLabel] = [each.label.replace(/^_/, ""), x.label, y.label].map(
            (text) => `"${text}"`,
          );
          return ["ABCD"[number], name, each.x[k], each.y[k], xLabel, yLabel].join(",");
        }),
      ),
    );
    return `\ufeffpanel,series,x,y,x_label,y_label\n${rows.join("\n")}\n`; // the mark tells Excel that it is UTF-8
  }

  /** @param {string} name @param {Panel[]} panels */
  function download(name, panels) {
    const href = URL.createObjectURL(new Blob([csv(panels)], { type: "text/csv" }));
    Dom.html("a", { href, download: `${name}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  /** A fold for the Python, and the function that shows a program in it. */
  function python() {
    const code = Dom.html("pre", { tabindex: 0 });
    const outcome = Dom.html("span", { role: "status" });
    const copy = Controls.button("Copy the Python", async () => {
      try {
        await navigator.clipboard.writeText(code.textContent ?? "");
        outcome.textContent = "Copied.";
      } catch {
        // A page served over plain HTTP has no clipboard, and a reader may refuse it.
        getSelection()?.selectAllChildren(code);
        outcome.textContent = document.execCommand("copy") ? "Copied." : "It is selected, for you to copy.";
      }
    });
    const summary = Dom.html("summary", {}, "The Python that repeats this run");
    /** @param {string} program */
    function show(program) {
      [code.textContent, outcome.textContent] = [program, ""];
    }
    const row = Dom.html("div", { class: "buttons" }, copy, outcome);
    return { element: Dom.html("details", { class: "python" }, summary, row, code), show };
  }

  return { call, download, python };
})();
