const TIMEOUT_MILLIS = 5000;

export class NotFound extends Error {}
export class Unreachable extends Error {}

/** The answer of one endpoint. Addresses are relative, so the dashboard also works under a proxy's path. */
export async function get(endpoint, query = {}) {
  const address = `api/${endpoint}?${new URLSearchParams(query)}`;
  const unreachable = (error) => Promise.reject(new Unreachable(error.message));
  const response = await fetch(address, { signal: AbortSignal.timeout(TIMEOUT_MILLIS) }).catch(unreachable);
  // The token has changed or the cookie has gone, and the first page is then the login.
  if (response.status === 401) location.reload();
  if (!response.ok && response.status !== 404) throw new Unreachable(`status ${response.status}`);
  const answer = await response.json().catch(unreachable);
  if (!response.ok) throw new NotFound(answer.error);
  return answer;
}

/** The link to a view of the dashboard. */
export const linkTo = (view, symbol, more = {}) => `#${new URLSearchParams({ view, symbol, ...more })}`;
