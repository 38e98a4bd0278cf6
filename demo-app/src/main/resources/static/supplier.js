import { request } from "./api.js";
import { element, report } from "./dom.js";
import { euros } from "./words.js";

const ATTEMPTS = { ANSWERED: "Answered", BUSY: "The line is busy", SILENT: "Rang until the time limit" };

export async function ringSupplier(mood) {
  const [moods, attempts, price] = ["#moods", "#attempts", "#price"].map((id) => document.querySelector(id));
  attempts.replaceChildren();
  price.replaceChildren("Ringing…");
  moods.disabled = true;
  const { ok, status, body } = await request("api/quotes", "POST", { mood }).finally(() => {
    moods.disabled = false;
    price.replaceChildren();
  });
  if (!ok) {
    return report(false, `${status}: ${status === 401 ? "guests cannot ring the supplier." : "the call failed."}`);
  }
  attempts.append(...body.attempts.map((attempt) =>
    element("li", { className: attempt === "ANSWERED" ? "good" : "bad" }, ATTEMPTS[attempt])));
  price.append(body.fallback ? "Fallback: last known price" : "Today's price", element("b", {}, euros(body.cents)));
  report(true, `${status}: ${body.fallback ? "the fallback" : "the supplier"} gave a price.`);
  dispatchEvent(new Event("stale"));
}
