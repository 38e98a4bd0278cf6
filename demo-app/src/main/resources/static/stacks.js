import { request } from "./api.js";
import { element, report } from "./dom.js";

const PAUSABLE = ["normal", "debug"];
let drawn = "";

const nameOf = (method) => `${method.type.split(/[.$]/).pop()}.${method.method}`;

/** Redraws the stacks only when they have changed, so that a button keeps its focus while the figures move. */
export async function showStacks() {
  const { body } = await request("actuator/decorators");
  const methods = body.methods.toSorted((a, b) => b.decorators.length - a.decorators.length);
  const board = document.querySelector("#stacks");
  if (drawn !== JSON.stringify(body)) {
    drawn = JSON.stringify(body);
    board.replaceChildren(...methods.map((method) => card(method, body.decorators)));
  }
  await Promise.all(methods.map((method, index) => showFigures(method, board.children[index])));
}

function card(method, decorators) {
  const core = element("div", { className: "core" }, `${method.method}()`);
  const stack = method.decorators.reduceRight(
    (inner, use) => layer(method, use, decorators[use.name].kind, inner), core);
  const figures = element("p", {}, element("span", { className: "count" }), element("span", { className: "mean" }));
  return element("article", { id: nameOf(method) }, element("h3", {}, nameOf(method)), figures, stack);
}

function layer(method, use, kind, inner) {
  const note = [use.source !== "method" && `by ${use.source}`, use.state !== "active" && use.state].filter(Boolean);
  const verb = use.state === "paused" ? "Resume" : "Pause";
  const control = PAUSABLE.includes(kind) && use.state !== "off"
    ? element("button", { ariaLabel: `${verb} ${use.name} on ${nameOf(method)}`, onclick: () => toggle(method, use) }, verb)
    : element("i", {}, kind);
  const label = element("div", { className: "label" },
    element("b", {}, `@${use.name}`), element("small", {}, note.join(", ")), control);
  return element("div", { className: `layer ${kind} ${use.state}` }, label, inner);
}

async function toggle(method, use) {
  const paused = use.state !== "paused";
  const { ok, status, body } = await request(`actuator/decorators/${use.name}`, { paused, match: nameOf(method) });
  report(ok, ok
    ? `@${use.name} is ${paused ? "paused" : "running"} on ${nameOf(method)}.`
    : `${status}: ${body?.reason ?? "only the manager may pause or resume a decorator."}`);
  await showStacks();
}

async function showFigures(method, card) {
  if (!method.decorators.some((use) => use.name === "timed" && use.state !== "off")) {
    card.querySelector(".count").textContent = "not timed";
    return;
  }
  const tags = new URLSearchParams([["tag", `class:${method.type}`], ["tag", `method:${method.method}`]]);
  const { body } = await request(`actuator/metrics/method.timed?${tags}`);
  const read = (statistic) => body?.measurements?.find((each) => each.statistic === statistic)?.value ?? 0;
  const count = read("COUNT");
  card.querySelector(".count").textContent = `${count} ${count === 1 ? "call" : "calls"}`;
  card.querySelector(".mean").textContent = count ? `mean ${(read("TOTAL_TIME") * 1000 / count).toFixed(2)} ms` : "";
}
