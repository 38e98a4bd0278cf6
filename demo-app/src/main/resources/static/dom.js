/** Makes an element. Strings among the children become text, never markup. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function report(ok, text) {
  Object.assign(document.querySelector("#status"), { className: ok ? "good" : "bad", textContent: text });
}

const drawn = new WeakMap();

/** Redraws a node only when its data have changed, so that a button keeps its focus while the figures move. */
export function redraw(node, data, children) {
  if (drawn.get(node) !== JSON.stringify(data)) {
    drawn.set(node, JSON.stringify(data));
    node.replaceChildren(...children());
  }
}
