import { report } from "./dom.js";
import { placeOrder, showMenu, showOrders } from "./orders.js";
import { showStacks } from "./stacks.js";

async function poll() {
  const offline = await showStacks().then(() => false, () => true);
  document.querySelector("#offline").hidden = !offline;
  setTimeout(poll, 1000);
}

addEventListener("unhandledrejection", () => report(false, "The restaurant does not answer. Is it still running?"));
document.querySelector("#order").addEventListener("submit", (event) => {
  event.preventDefault();
  placeOrder();
});

showMenu();
showOrders();
poll();
