// Gives each line of code a box of its own, so that a line too long for the screen wraps under its own indent.

document.addEventListener("DOMContentLoaded", () => {
  for (const listing of document.querySelectorAll(
    "article :is(.cell_input, .equations, .highlight-python) pre",
  )) {
    const lines = [Dom.html("span", { class: "code-line" })];
    // The highlighter ends every element with its line, so a line break is always in the listing's own text.
    for (const node of [...listing.childNodes]) {
      for (const part of node instanceof Text ? node.data.split(/(?<=\n)/) : [node]) {
        lines.at(-1)?.append(part);
        if (typeof part === "string" && part.endsWith("\n"))
          lines.push(Dom.html("span", { class: "code-line" }));
      }
    }
    for (const line of lines) {
      const indent = /^ */.exec(line.textContent ?? "")?.[0].length;
      line.style.setProperty("--indent", `${indent}ch`);
    }
    listing.replaceChildren(...lines);
  }
});
