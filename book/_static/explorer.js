// Shows the frame that matches an explorer's sliders. Python drew every frame when the book was built.
document.addEventListener("DOMContentLoaded", () => {
  for (const explorer of document.querySelectorAll(".explorer")) {
    const frames = JSON.parse(explorer.querySelector("script").textContent);
    const sliders = [...explorer.querySelectorAll("input")];
    const show = () => {
      let index = 0;
      for (const slider of sliders) {
        const values = JSON.parse(slider.dataset.values);
        index = index * values.length + slider.valueAsNumber;
        slider.setAttribute("aria-valuetext", values[slider.value]);
        slider.parentElement.querySelector(".value").textContent = values[slider.value];
      }
      const [picture, readout] = frames[index];
      explorer.querySelector("img").src = `data:image/png;base64,${picture}`;
      explorer.querySelector(".readout").textContent = readout;
    };
    explorer.addEventListener("input", show);
    show();
  }
});
