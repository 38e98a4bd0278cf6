import { request } from "./api.js";
import { element, report } from "./dom.js";
import { euros } from "./words.js";

export async function showMenu() {
  const { body } = await request("api/menu");
  document.querySelector("#menu").replaceChildren(...body.map((dish) => element("label", {},
    element("input", { type: "checkbox", value: dish.name }), dish.name, element("span", {}, euros(dish.cents)))));
}

export async function showOrders() {
  const { body } = await request("api/orders?limit=4");
  document.querySelector("#orders").replaceChildren(...body.map((order) => element("li", {},
    element("b", {}, `#${order.id}`), order.dishes.join(", "), element("span", {}, euros(order.cents)))));
}

export async function placeOrder() {
  const ticked = [...document.querySelectorAll("#menu :checked")].map((box) => box.value);
  const dishes = [...ticked, document.querySelector("#wish").value.trim()].filter(Boolean);
  if (dishes.length === 0) {
    return report(false, "Choose a dish first.");
  }
  const { ok, status, body } = await request("api/orders", "POST", { dishes });
  if (ok) {
    report(true, `${status}: order #${body.id} is committed.`);
    await showOrders();
  } else {
    report(false, `${status}: ${status === 401 ? "guests cannot order. Call a waiter." : body?.detail ?? "the order failed."}`);
  }
}
