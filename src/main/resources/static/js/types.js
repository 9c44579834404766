// What the console reads of the API's answers. openapi.yaml is their full description.

/**
 * @typedef {object} Account
 * @property {string} client
 * @property {string} defaultMethod
 * @property {string[]} methods
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {"queued" | "running" | "succeeded" | "failed" | "cancelled"} state
 * @property {number | null} queuePosition
 * @property {number} attempts
 * @property {{stage: string, iteration: number, fraction: number, etaSeconds: number | null}} progress
 * @property {{converged: boolean, iterations: number, reason: string} | null} convergence
 * @property {string[]} warnings
 * @property {{title: string, detail: string} | null} error
 * @property {{name: string, href: string, size: number}[]} results
 * @property {{role: string, name: string, size: number}[]} inputs
 * @property {boolean} inputsErased
 * @property {{method: string, patient?: {name?: string, id?: string}}} options
 * @property {Delivery[]} deliveries
 * @property {string} createdAt
 * @property {string | null} startedAt
 * @property {string | null} finishedAt
 */

/**
 * @typedef {object} Delivery
 * @property {string} id
 * @property {"destination" | "webhook"} kind
 * @property {string} name
 * @property {"pending" | "delivered" | "failed" | "skipped"} state
 * @property {string | null} nextAttemptAt
 * @property {string | null} deliveredAt
 * @property {string | null} error
 */

/** @typedef {{number: number, stage: string, relativeChange: number, residual: number}} Iteration */

/**
 * What an inspection and a report both say of a scan.
 * @typedef {object} Understanding
 * @property {{vendor: string | null, model: string | null, fieldStrengthT: number | null}} [scanner]
 * @property {Protocol} [protocol]
 * @property {string[]} [interpretations]
 */

/**
 * @typedef {object} Protocol
 * @property {number[]} flipAnglesDeg
 * @property {number[]} echoTimesMs
 * @property {{repetitionTimeMs: number | null}[]} contrasts
 * @property {number[]} matrix
 * @property {number[]} voxelSizeMm
 * @property {number} dimensions
 * @property {number} coils
 * @property {number} samplingRate
 */

/** @typedef {Understanding & {problems: string[], warnings?: string[], maps?: string[]}} Inspection */
/** @typedef {Understanding & {timings: {stageSeconds: Record<string, number>}}} Report */

export {};
