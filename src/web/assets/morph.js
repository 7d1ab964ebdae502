// Draws new HTML over old by changing only what differs, so that focus, scrolling, typed text and a drag live on.

/**
 * @param {Element} target
 * @param {string} html from the server, which has escaped all users' text
 */
export function morph(target, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(target, template.content);
}

/**
 * @param {Node} old
 * @param {Node} fresh
 */
function morphChildren(old, fresh) {
  const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
  freshes.forEach((node, index) => {
    const twin = olds[index];
    if (!twin) old.appendChild(node);
    else if (twin.isEqualNode(node)) return;
    else if (twin instanceof Element && node instanceof Element && isSamePart(twin, node)) morphElement(twin, node);
    else twin.replaceWith(node);
  });
  for (const node of olds.slice(freshes.length)) node.remove();
}

/**
 * @param {Element} a
 * @param {Element} b
 */
function isSamePart(a, b) {
  return a.tagName === b.tagName && a.getAttribute("data-key") === b.getAttribute("data-key");
}

/**
 * @param {Element} old
 * @param {Element} fresh
 */
function morphElement(old, fresh) {
  // What the page's script has put there is not the server's to take away.
  if (old.hasAttribute("data-own") && fresh.hasAttribute("data-own")) return;
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    // Whether a section is open is the user's choice.
    if (name === "open" || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  morphChildren(old, fresh);
}
