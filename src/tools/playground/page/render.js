// Elements. Program text goes in as text or inside an image, never as markup.

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** @type {(className: string, text: string, action: () => void) => HTMLElement} */
export function button(className, text, action) {
  const node = element("button", className, text);
  node.addEventListener("click", action);
  return node;
}

/** @type {(id: string) => HTMLInputElement} */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * Where a link such as `language.md#data` leads. Empty if it is to no page of the manual, nor to an example.
 * @param {string} target
 */
export function manualAddress(target) {
  const [, page, anchor = ""] = target.match(/^([\w-]+)\.md(#.*)?$/) ?? [];
  const example = target.match(/^\.\.\/examples\/([\w-]+\.sint)$/)?.[1];
  return page ? `manual.html?page=${page}${anchor}` : example ? `./#example=${example}` : "";
}
