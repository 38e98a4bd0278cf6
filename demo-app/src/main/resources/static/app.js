import { request } from "./api.js";
import { change, showChanges } from "./changes.js";
import { report } from "./dom.js";
import { placeOrder, showMenu, showOrders } from "./orders.js";
import { showStacks } from "./stacks.js";
import { ringSupplier } from "./supplier.js";

let refreshed = Promise.resolve();

/** One after the other, so that a late answer never draws over a newer one. */
function refresh() {
  refreshed = refreshed.then(async () => {
    const { body } = await request("actuator/decorators");
    await Promise.all([showStacks(body), showChanges(body.decorators)]);
  }).then(() => false, () => true).then((offline) => {
    document.querySelector("#offline").hidden = !offline;
  });
  return refreshed;
}

async function poll() {
  await refresh();
  setTimeout(poll, 1000);
}

function onSubmit(selector, action) {
  document.querySelector(selector).addEventListener("submit", (event) => {
    event.preventDefault();
    action(event.submitter.value, event.target.elements);
  });
}

addEventListener("unhandledrejection", () => report(false, "The restaurant does not answer. Is it still running?"));
addEventListener("stale", refresh);
onSubmit("#order", placeOrder);
onSubmit("#supplier", ringSupplier);
onSubmit("#change", (verb, fields) => change(fields.decorator.value, verb === "pause", fields.match.value.trim()));

showMenu();
showOrders();
poll();
