// Helpers that build DOM elements. Strings become text nodes, and are never parsed as HTML.

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element @param {Attributes} attributes @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {...(Node | string)} children */
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {...(Node | string)} children */
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/**
 * Moves the class `selected` within the container.
 * @param {Element} container @param {Element[]} chosen
 */
function highlight(container, chosen) {
  for (const old of container.querySelectorAll('.selected')) old.classList.remove('selected');
  for (const element of chosen) element.classList.add('selected');
}

/**
 * Scrolls the element into view within the card, without scrolling the page. The card's
 * `scroll-padding` says how much of it lies under a sticky heading.
 * @param {Element} card @param {Element} element
 */
function reveal(card, element) {
  const outer = card.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const style = getComputedStyle(card);
  const top = outer.top + (parseFloat(style.scrollPaddingTop) || 0);
  const left = outer.left + (parseFloat(style.scrollPaddingLeft) || 0);
  if (inner.top < top || inner.bottom > outer.bottom) card.scrollTop += inner.top - top - (outer.bottom - top) / 3;
  if (inner.left < left || inner.right > outer.right) card.scrollLeft += inner.left - left - (outer.right - left) / 3;
}

/**
 * Runs the action once the element has a size. A notebook may load the page into a frame that it
 * shows only later, and until then nothing can be measured or scrolled into view.
 * @param {Element} element @param {() => void} action
 */
function whenLaidOut(element, action) {
  if (element.clientWidth > 0) return action();
  const observer = new ResizeObserver(() => {
    if (element.clientWidth === 0) return;
    observer.disconnect();
    setTimeout(action);
  });
  observer.observe(element);
}
