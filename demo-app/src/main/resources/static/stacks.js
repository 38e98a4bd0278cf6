import { request } from "./api.js";
import { canPause, change } from "./changes.js";
import { element, redraw } from "./dom.js";
import { counted } from "./words.js";

/** Advice that calls the method, and so is outside even its guards. */
const CALLERS = ["listener", "scheduling"];

/** What a decorator counts: its meter, and the words for one and for many. */
const COUNTERS = {
  "recovered": ["decorators.recovered", "fallback"],
  "retried": ["decorators.retries", "retry", "retries"],
  "time-limited": ["decorators.timeouts", "timeout"],
};

const nameOf = (method) => `${method.type.split(/[.$]/).pop()}.${method.method}`;

export async function showStacks({ decorators, methods }) {
  const stacks = methods
    .map((method) => ({ method, layers: layersOf(method, decorators) }))
    .toSorted((a, b) => b.layers.length - a.layers.length);
  const board = document.querySelector("#stacks");
  redraw(board, stacks, () => stacks.map(card));
  await Promise.all(stacks.flatMap(({ method }, index) =>
    [showTimer(method, board.children[index]), showCounters(method, board.children[index])]));
}

/** Our decorators and Spring's advice, outermost first. */
function layersOf(method, decorators) {
  const uses = method.decorators.map((use) => ({ ...use, kind: decorators[use.name].kind }));
  const advice = (names) => names.map((name) => ({ name, kind: "advice" }));
  return [
    ...advice(method.advice.outer.filter((name) => CALLERS.includes(name))),
    ...uses.filter((use) => use.kind === "guard"),
    ...advice(method.advice.outer.filter((name) => !CALLERS.includes(name))),
    ...uses.filter((use) => use.kind !== "guard"),
    ...advice(method.advice.inner),
  ];
}

function card({ method, layers }) {
  const stack = layers.reduceRight(
    (inner, layer) => element("div", { className: `layer ${layer.kind} ${layer.state ?? ""}` },
      element("div", { className: "label" }, ...labelOf(method, layer)), inner),
    element("div", { className: "core" }, `${method.method}()`));
  const figures = element("p", {}, element("span", { className: "count" }), element("span", { className: "mean" }));
  return element("article", { id: nameOf(method) }, element("h3", {}, nameOf(method)), figures, stack);
}

function labelOf(method, layer) {
  const { name, kind, source, state } = layer;
  if (kind === "advice") {
    return [element("b", {}, name), element("i", {}, "Spring's advice")];
  }
  const note = [source !== "method" && `by ${source}`, state !== "active" && state].filter(Boolean);
  const verb = state === "paused" ? "Resume" : "Pause";
  const onclick = () => change(name, state !== "paused", nameOf(method));
  const control = canPause(layer)
    ? element("button", { ariaLabel: `${verb} ${name} on ${nameOf(method)}`, onclick }, verb)
    : element("i", { className: name }, kind);
  return [element("b", {}, `@${name}`), element("small", {}, note.join(", ")), control];
}

async function showTimer(method, card) {
  if (!method.decorators.some((use) => use.name === "timed" && use.state !== "off")) {
    card.querySelector(".count").textContent = "not timed";
    return;
  }
  const { COUNT: count = 0, TOTAL_TIME: seconds } = await measure("method.timed", method);
  card.querySelector(".count").textContent = counted(count, "call");
  card.querySelector(".mean").textContent = count ? `mean ${(seconds * 1000 / count).toFixed(2)} ms` : "";
}

function showCounters(method, card) {
  return Promise.all(method.decorators.filter((use) => use.name in COUNTERS).map(async ({ name }) => {
    const [meter, ...words] = COUNTERS[name];
    const { COUNT: count = 0 } = await measure(meter, method);
    card.querySelector(`i.${name}`).replaceChildren(element("mark", {}, counted(count, ...words)));
  }));
}

/** A meter's statistics for one method; none before the meter exists. */
async function measure(meter, method) {
  const tags = new URLSearchParams([["tag", `class:${method.type}`], ["tag", `method:${method.method}`]]);
  const { body } = await request(`actuator/metrics/${meter}?${tags}`);
  return Object.fromEntries((body?.measurements ?? []).map(({ statistic, value }) => [statistic, value]));
}
