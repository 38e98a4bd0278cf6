import { request } from "./api.js";
import { element, redraw, report } from "./dom.js";
import { counted, timeLeft } from "./words.js";

export const canPause = ({ kind, state }) => ["normal", "debug"].includes(kind) && state !== "off";

/** Pauses or resumes a decorator, for as long as is chosen on the page. An empty match means every method. */
export function change(name, paused, match) {
  const duration = document.querySelector("#duration").value;
  return write(name, "POST", { paused, ...(match && { match }), ...(duration && { duration }) },
    `@${name} is ${paused ? "paused" : "running"} on ${match || "every method"}.`);
}

async function write(name, method, fields, success) {
  const { ok, status, body } = await request(`actuator/decorators/${name}`, method, fields);
  report(ok, ok ? success : `${status}: ${body?.reason ?? "only the manager may change a decorator."}`);
  dispatchEvent(new Event("stale"));
}

export async function showChanges(decorators) {
  const names = Object.keys(decorators).filter((name) => canPause(decorators[name])).sort();
  redraw(document.querySelector("#decorator"), names,
    () => names.map((name) => element("option", { value: name }, `@${name}`)));

  const all = await Promise.all(
    names.map(async (name) => ({ name, changes: (await request(`actuator/decorators/${name}`)).body.changes })));
  const changed = all.filter(({ changes }) => changes.length > 0);
  const list = document.querySelector("#changes");
  redraw(list, changed, () => changed.length > 0
    ? changed.map(group)
    : [element("li", { className: "none" }, "None. Every decorator is as its properties say.")]);
  list.querySelectorAll("time").forEach((time) => time.replaceChildren(timeLeft(time.dateTime)));
}

/** The endpoint drops a decorator's changes all at once, so they share one button. */
function group({ name, changes }) {
  const drop = element("button", {
    ariaLabel: `Drop the changes to ${name}`,
    onclick: () => write(name, "DELETE", undefined, `@${name} is as its properties say again.`),
  }, "Drop");
  return element("li", {}, element("b", {}, `@${name}`), element("ol", {}, ...changes.map(row)), drop);
}

function row({ paused, match, expires, methods }) {
  return element("li", {},
    element("span", {}, paused ? "paused" : "resumed", " on ", match ? element("code", {}, match) : "every method"),
    element("span", { className: methods ? "" : "bad" }, `reaches ${counted(methods, "method")}`),
    expires ? element("time", { dateTime: expires }) : element("span", {}, "until dropped"));
}
