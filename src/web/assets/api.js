// Requests to the server. Every path is relative, so it carries the token of the page's own address.

/** @typedef {{ file: string, row: number | null, column: string | null, text: string | null, message: string }} Problem */

/** A request that the server refused. */
export class Refusal extends Error {
  /** @param {{ error: string, problems?: Problem[], upload?: number, wants_matching?: boolean }} answer */
  constructor({ error, problems = [], upload, wants_matching = false }) {
    super(error);
    this.problems = problems;
    /** The files, where they are kept for their columns to be matched. */
    this.upload = upload;
    /** Whether that is the likely cure. */
    this.wantsMatching = wants_matching;
  }
}

/**
 * @param {"GET" | "POST" | "PATCH"} method
 * @param {string} path
 * @param {FormData | object} [body]
 */
export async function request(method, path, body) {
  const content =
    body === undefined || body instanceof FormData
      ? { body }
      : { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await fetch(path, { method, ...content }).catch(() => {
    throw new Error("The server does not answer. Is `overhaul serve` still running?");
  });
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}
