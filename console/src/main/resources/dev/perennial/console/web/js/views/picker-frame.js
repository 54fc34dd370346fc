import { h } from "../dom.js";

const NUMBER = "data-perennial-element";
const MARKS = {
  hover: ["2px dashed #27629c", "#27629c14"],
  picked: ["3px solid #27629c", "#27629c29"],
  ignore: ["2px solid #a8322a", "#a8322a29"],
  watch: ["2px solid #1d7449", "#1d744929"],
};

/**
 * An archived page in which elements can be clicked. The frame runs no script: the listeners are the console's, and all
 * that they take from the page is the number that the server gave an element.
 */
export function pickerFrame(src, onpick) {
  const element = h("iframe.preview.picker", { src, sandbox: "allow-same-origin", title: "Archived page", onload: listen });
  const marked = {};
  const ownStyles = new Map();
  let byNumber = new Map();

  const numberOf = (node) => Number(node?.closest(`[${NUMBER}]`)?.getAttribute(NUMBER)) || undefined;

  function listen() {
    const page = element.contentDocument;
    if (!page) return;
    byNumber = new Map([...page.querySelectorAll(`[${NUMBER}]`)].map((node) => [numberOf(node), node]));
    page.addEventListener("click", (event) => {
      event.preventDefault();
      if (numberOf(event.target)) onpick(numberOf(event.target));
    });
    page.addEventListener("mouseover", (event) => mark({ hover: [numberOf(event.target)] }));
    page.documentElement.addEventListener("mouseleave", () => mark({ hover: [] }));
    element.dataset.ready = "";
    mark({});
  }

  /** Takes the numbers of elements by the kind of mark. Kinds that are left out stay. */
  function mark(numbers) {
    Object.assign(marked, numbers);
    for (const [node, style] of ownStyles) node.style.cssText = style;
    ownStyles.clear();
    for (const kind of ["hover", "watch", "ignore", "picked"]) {
      const [outline, wash] = MARKS[kind];
      for (const node of (marked[kind] ?? []).map((number) => byNumber.get(number)).filter(Boolean)) {
        if (!ownStyles.has(node)) ownStyles.set(node, node.style.cssText);
        node.style.cssText += `; outline: ${outline} !important; outline-offset: -2px; box-shadow: inset 0 0 0 100vmax ${wash}; cursor: crosshair`;
      }
    }
  }

  return { element, mark, parentOf: (number) => numberOf(byNumber.get(number)?.parentElement) };
}
