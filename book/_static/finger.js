// Tells a finger that drags sideways from one that scrolls the page, so that scrolling changes no value.
// `touch-action: pan-y` is not enough: a browser reports the touch before it decides to scroll.

const Finger = (() => {
  const [SLOP, FLAT] = [10, 1.5]; // pixels before a touch has a direction; how much wider than high a drag is
  const GLIDE = 100; // ms: a touch this soon after the page moved is there to stop it
  let scrolled = -Infinity;
  addEventListener("scroll", ({ timeStamp }) => {
    scrolled = timeStamp;
  });

  /** Returns a function that says what the last touch on `element` has been so far. @param {HTMLElement} element */
  function watch(element) {
    /** @type {PointerEvent | undefined} Until the touch has a direction. */
    let start;
    /** @type {"tap" | "drag" | "scroll"} */
    let gesture = "scroll";
    element.addEventListener("pointerdown", (event) => {
      [start, gesture] = [event, event.timeStamp - scrolled < GLIDE ? "scroll" : "tap"];
    });
    /** @param {PointerEvent} event */
    function judge({ pointerId, clientX, clientY }) {
      if (pointerId !== start?.pointerId) return;
      const [across, down] = [Math.abs(clientX - start.clientX), Math.abs(clientY - start.clientY)];
      if (Math.hypot(across, down) >= SLOP)
        [start, gesture] = [undefined, across > FLAT * down ? "drag" : "scroll"];
    }
    element.addEventListener("pointermove", judge);
    element.addEventListener("pointerup", judge);
    element.addEventListener("pointercancel", () => {
      [start, gesture] = [undefined, "scroll"];
    });
    return () => gesture;
  }

  /** Holds a slider still under a finger, until that drags it or turns out to have tapped it. @param {HTMLInputElement} slider */
  function guard(slider) {
    const gesture = watch(slider);
    /** @type {{held: string, asked?: string} | undefined} While a finger is down. */
    let touch;
    function hold() {
      touch = { held: slider.value };
    }
    /** @param {Event} event */
    function undo(event) {
      if (!touch || gesture() === "drag") return;
      [touch.asked, slider.value] = [slider.value, touch.held];
      event.stopImmediatePropagation();
    }
    function release() {
      const asked = touch?.asked;
      touch = undefined;
      if (asked === undefined || gesture() !== "tap") return;
      slider.value = asked;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
    slider.addEventListener("touchstart", hold, { passive: true });
    slider.addEventListener("input", undo, { capture: true });
    for (const type of ["touchend", "touchcancel"]) slider.addEventListener(type, release);
  }

  return { guard, watch };
})();
