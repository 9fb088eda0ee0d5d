// A picture at a size that can be read, whose column names stay in view. The SVG is an image, so its
// text stays text.

import { button, element } from "./render.js";

/** Below this scale a picture scrolls, rather than shrink to its frame. */
const smallestReadable = 0.85;

/** @type {(drawing: import("./checker.js").Drawing, description: string, showEnd?: boolean) => HTMLElement} */
export function picture({ svg, headings = [], focus }, description, showEnd = false) {
  const width = Number(svg.match(/width="(\d+)"/)?.[1]);
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: description });
  const names = headings.map(({ x, text, detail }) => {
    const name = element("span", "", text, element("span", "hint", detail));
    name.style.left = `${(100 * x) / width}%`;
    return name;
  });
  const sheet = element("div", "sheet", ...(names.length ? [element("div", "headings", ...names)] : []), image);
  sheet.style.setProperty("--natural", String(width));
  const frame = element("div", "frame", sheet);
  frame.tabIndex = 0;
  image.addEventListener("load", () => {
    const scale = image.width / width;
    if (focus) frame.scrollTo(focus.x * scale - frame.clientWidth / 2, focus.y * scale - 0.75 * frame.clientHeight);
    // The latest steps of a run are at its foot.
    else if (showEnd) frame.scrollTo(0, frame.scrollHeight);
  });

  /** @param {string} size */
  const resize = (size) => (sheet.style.width = size);
  resize(`clamp(${smallestReadable * width}px, 100%, ${width}px)`);
  /** @param {number} factor */
  const zoom = (factor) => () => resize(`${Math.max(sheet.offsetWidth * factor, 100)}px`);
  const zooms = [
    Object.assign(button("", "−", zoom(1 / 1.4)), { ariaLabel: "Zoom out" }),
    Object.assign(button("", "+", zoom(1.4)), { ariaLabel: "Zoom in" }),
    button("", "Fit", () => resize(`min(100%, ${width}px)`)),
  ];
  return element("div", "picture", frame, element("div", "zoom", ...zooms));
}
