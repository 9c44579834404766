// What the console reads of the API's answers. openapi.yaml is their full description.

/**
 * @typedef {object} Account
 * @property {string} client
 * @property {boolean} admin
 * @property {boolean} keepsPatientDetails
 * @property {string} defaultMethod
 * @property {string[]} methods
 * @property {string[]} destinations
 * @property {string[]} webhooks
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string | null} label
 * @property {Patient | null} patient
 * @property {Study | null} study
 * @property {{verdict: "good" | "doubtful" | "unusable" | null, findings: Finding[]} | null} quality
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
 * @property {{method: string}} options
 * @property {Delivery[]} deliveries
 * @property {boolean} deliveryFailing
 * @property {boolean} awaitsReview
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
 * @property {number} attempts
 * @property {string | null} nextAttemptAt
 * @property {string | null} deliveredAt
 * @property {string | null} error
 */

/**
 * @typedef {Record<"instanceUid" | "id" | "date" | "description" | "accessionNumber" | "referringPhysician",
 *   string | null>} Study
 */
/** @typedef {Partial<Record<"id" | "name" | "birthDate" | "sex", string | null>>} Patient */

/** @typedef {{kind: string, severity: string, detail: string, corrected: boolean}} Finding */

/**
 * A job on its page.
 * @typedef {object} OpenJob
 * @property {string} path
 * @property {Job} job always the latest
 * @property {Account} account
 * @property {() => void} reload
 */

/**
 * @typedef {object} JobOutline
 * @property {string} id
 * @property {string} client
 * @property {string} state
 * @property {number} attempts
 * @property {number} ageSeconds
 * @property {number} storedBytes
 * @property {number} memoryBytes
 * @property {string} createdAt
 */
/** @typedef {{state: string, jobs: number, storedBytes: number}} StateTotal */

/**
 * @typedef {object} Upload
 * @property {string} id
 * @property {string} href
 * @property {string | null} filename
 * @property {number} length
 * @property {number} offset
 * @property {boolean} finished
 * @property {string} expiresAt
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
 * @property {{repetitionTimeMs: number | null, mtPulse?: boolean}[]} contrasts
 * @property {number[]} matrix
 * @property {number[]} voxelSizeMm
 * @property {number} dimensions
 * @property {number} coils
 * @property {number} samplingRate
 */

/**
 * @typedef {object} Outlook
 * @property {string[]} problems
 * @property {string[]} [warnings]
 * @property {string[]} [maps]
 * @property {number[][]} [flipAnglesByFile]
 * @property {Patient} [patient]
 */
/** @typedef {Understanding & Outlook} Inspection */

/**
 * The optional members are absent from the reports of older versions.
 * @typedef {object} Outcome
 * @property {{stageSeconds: Record<string, number>}} timings
 * @property {{name: string, unit?: string, label?: string, role?: string, colours?: string}[]} results
 * @property {Run[]} [runs]
 * @property {{name: string, volumeMl: number, maps: Record<string, Quartiles>}[]} [tissues]
 */
/** @typedef {Understanding & Outcome} Report */
/** @typedef {{lowerQuartile: number, median: number, upperQuartile: number, typicalError?: number}} Quartiles */

/**
 * One flip angle's acquisition.
 * @typedef {object} Run
 * @property {number} run
 * @property {number | null} flipAngleDeg
 * @property {number} startSeconds
 * @property {number} endSeconds
 * @property {Pose[]} poses
 * @property {number[]} seconds
 * @property {number[]} frequencyHz
 */

/**
 * The reports of older versions lack the anatomical directions.
 * @typedef {{fromSeconds: number, shiftMm: number[], turnDeg: number[], shiftRasMm?: number[], turnRasDeg?: number[]}} Pose
 */

export {};
