// Small helpers for the page. A user's text only ever enters it as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/** @param {string} id */
export const button = (id) => find(id, HTMLButtonElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(string | Node)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Shows what the command prints. Each line wraps under its own indentation.
 * @param {HTMLElement} where
 * @param {string} text
 */
export function showText(where, text) {
  const lines = text.trimEnd().split("\n");
  const paragraph = (/** @type {string} */ line) => {
    const [, head = "", answer = "", rest = line.trimStart()] =
      /^((?:universal|min-\w+)[^:]*: |)(yes|no|unknown)\b(.*)$/.exec(line) ?? [];
    const shown = element("div", answer ? "headline" : "", head, answer && element("b", answer, answer), rest);
    shown.style.marginLeft = `${line.length - line.trimStart().length}ch`;
    return shown;
  };
  where.replaceChildren(...(text ? lines.map(paragraph) : []));
}

/**
 * Shows a drawing of the library, which has escaped every name in it.
 * @param {HTMLElement} where
 * @param {string} svg
 */
export function showPicture(where, svg) {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  // A picture shrinks to fit, but only so far. Then it scrolls.
  picture.style.minWidth = `${0.55 * Number(picture.getAttribute("width"))}px`;
  where.replaceChildren(picture);
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const link = element("a", "");
  [link.href, link.download] = [URL.createObjectURL(new Blob([text])), name];
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
