// A picture that fits its frame, and can be zoomed. The SVG is an image, so its text stays text.

import { button, element } from "./render.js";

/** @type {(svg: string, description: string, grows?: boolean) => HTMLElement} */
export function picture(svg, description, grows = false) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  image.alt = description;
  const frame = element("div", grows ? "frame fitted grows" : "frame fitted", image);
  frame.tabIndex = 0;
  // The latest steps of a run are at its foot.
  if (grows) image.addEventListener("load", () => frame.scrollTo(0, frame.scrollHeight));

  /** @param {number} factor */
  const zoom = (factor) => () => {
    image.style.width = factor ? `${Math.max(image.width * factor, 100)}px` : "";
    frame.classList.toggle("fitted", factor === 0);
  };
  const zooms = [button("", "Zoom out", zoom(1 / 1.4)), button("", "Zoom in", zoom(1.4)), button("", "Fit", zoom(0))];
  return element("div", "picture", element("div", "zoom", ...zooms), frame);
}
