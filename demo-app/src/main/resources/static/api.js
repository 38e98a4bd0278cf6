/** Calls the server as whoever is chosen on the page. */
export async function request(path, method = "GET", body = undefined) {
  const role = document.querySelector("#roles :checked").value;
  const headers = {
    ...(role && { Authorization: `Basic ${btoa(`${role}:${role}`)}` }),
    ...(body && { "Content-Type": "application/json" }),
  };
  // "omit" keeps the browser from answering a 401 with its own sign-in box.
  const response = await fetch(path, { method, headers, body: JSON.stringify(body), credentials: "omit" });
  const text = await response.text();
  return { ok: response.ok, status: response.status, body: text ? JSON.parse(text) : null };
}
