/** Calls the server as whoever is chosen on the page. */
export async function request(path, body) {
  const role = document.querySelector("#roles :checked").value;
  const headers = role ? { Authorization: `Basic ${btoa(`${role}:${role}`)}` } : {};
  const write = body && {
    method: "POST",
    body: JSON.stringify(body),
    headers: { ...headers, "Content-Type": "application/json" },
  };
  // "omit" keeps the browser from answering a 401 with its own sign-in box.
  const response = await fetch(path, { headers, credentials: "omit", ...write });
  const text = await response.text();
  return { ok: response.ok, status: response.status, body: text ? JSON.parse(text) : null };
}
