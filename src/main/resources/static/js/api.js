// The public API. The key lasts as long as the tab, and travels only in a header.

const KEY_ITEM = "relaxmap.key";

export class ApiError extends Error {
  /** @param {number} status 0 if there was no answer @param {string} detail */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** Whether the same request may well succeed in a moment. @param {unknown} error */
export function isPassing(error) {
  return error instanceof ApiError && [0, 408, 429, 502, 503, 504].includes(error.status);
}

export const unreachable = () => new ApiError(0, "The service cannot be reached.");

/** Fires "refused" when the service stops accepting the key. */
export const session = new EventTarget();

export const storedKey = () => sessionStorage.getItem(KEY_ITEM);

/** @param {string | null} key */
export function storeKey(key) {
  if (key === null) sessionStorage.removeItem(KEY_ITEM);
  else sessionStorage.setItem(KEY_ITEM, key);
}

/** Whether the service answered with this status. @param {unknown} error @param {number} status */
export const hasStatus = (error, status) => error instanceof ApiError && error.status === status;

/** The wait before another try. @param {number} failures those before the last */
export const backOffMs = (failures) => Math.min(500 * 2 ** failures, 10_000);

/**
 * @param {number} status @param {string} body a problem, unless a proxy answered
 * @param {string | null} bearer the key that was sent
 */
export function refusal(status, body, bearer) {
  if (status === 401 && bearer && bearer === storedKey()) session.dispatchEvent(new Event("refused"));
  let detail;
  try {
    detail = JSON.parse(body).detail;
  } catch {
    // The status is all there is to say.
  }
  return new ApiError(status, detail ?? `The service answered with status ${status}.`);
}

/**
 * @param {string} path
 * @param {RequestInit & {headers?: Record<string, string>, key?: string}} [init] `key` is one that is being tried
 */
export async function request(path, { key, headers, ...init } = {}) {
  const bearer = key ?? storedKey();
  let response;
  try {
    response = await fetch(path, { ...init, headers: { ...headers, Authorization: `Bearer ${bearer}` } });
  } catch {
    init.signal?.throwIfAborted();
    throw unreachable();
  }
  if (response.ok) return response;
  throw refusal(response.status, await response.text(), bearer);
}

/** @param {string} path @param {AbortSignal} [signal] */
export async function get(path, signal) {
  return (await request(path, { signal })).json();
}

/** @param {string} path @param {object} body @param {{signal?: AbortSignal, headers?: Record<string, string>}} [init] */
export async function post(path, body, { signal, headers } = {}) {
  const response = await request(path, {
    method: "POST",
    body: JSON.stringify(body),
    headers: { ...headers, "Content-Type": "application/json" },
    signal,
  });
  return response.json();
}

/** The key of the submission whose answer was lost, so that trying it again makes no second job. */
let unanswered = { submission: "", key: "" };

/** @param {string} path @param {object} body @returns {Promise<string>} the address of its page */
export async function makeJob(path, body) {
  const submission = path + JSON.stringify(body);
  if (unanswered.submission !== submission) {
    // randomUUID exists only under HTTPS.
    unanswered = { submission, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
  }
  const job = await post(path, body, { headers: { "Idempotency-Key": `"${unanswered.key}"` } });
  unanswered = { submission: "", key: "" };
  return `#/jobs/${job.id}`;
}

/** Makes a job, and opens its page. @param {string} path @param {object} body */
export const startJob = (path, body) => makeJob(path, body).then((address) => location.assign(address));

/** Waits, and ends early on an abort. @param {number} milliseconds @param {AbortSignal} signal */
export function pause(milliseconds, signal) {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve(undefined);
    const end = () => {
      signal.removeEventListener("abort", end);
      resolve(undefined);
    };
    signal.addEventListener("abort", end);
    setTimeout(end, milliseconds);
  });
}
