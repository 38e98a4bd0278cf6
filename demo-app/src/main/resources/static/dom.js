/** Makes an element. Strings among the children become text, never markup. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function report(ok, text) {
  Object.assign(document.querySelector("#status"), { className: ok ? "good" : "bad", textContent: text });
}
