// Requests to the server.

const GONE =
  "The page cannot reach efx. Start it again with “efx serve”, then try once more. " +
  "Nothing that you entered is lost.";

export async function ask(path, body) {
  const headers = { "Content-Type": "application/json" };
  let response, text;
  try {
    response = await fetch(path, body && { method: "POST", headers, body: JSON.stringify(body) });
    text = await response.text();
  } catch {
    throw new Error(GONE);
  }
  if (!response.ok) throw new Error(text);
  return JSON.parse(text);
}
