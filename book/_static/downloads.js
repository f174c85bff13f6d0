// Downloads a notebook from a book that was opened as a file.
// There a browser ignores a link's `download`, and would show the notebook's JSON. Nor may the page read a file,
// but it may run a script. So the build writes each notebook again as a script, which calls `Downloads.receive`.

const Downloads = (() => {
  /** Saves a notebook under the name that its link gave. @param {string} text */
  function receive(text) {
    const href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
    Dom.html("a", { href, download: document.currentScript?.dataset.name ?? "" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a[download][href$='.ipynb']");
    if (location.protocol !== "file:" || !(link instanceof HTMLAnchorElement)) return;
    event.preventDefault();
    const script = Dom.html("script", { src: `${link.href}.js`, "data-name": link.download });
    script.addEventListener("error", () => location.assign(link.href));
    document.head.append(script);
  });

  return { receive };
})();

Object.assign(globalThis, { Downloads });
