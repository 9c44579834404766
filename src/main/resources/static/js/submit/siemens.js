// What a Siemens raw file says of itself, so that gigabytes of another sequence need not be uploaded.

import { number } from "../format.js";
import { peek } from "./peek.js";
/** @import { Bytes } from "./peek.js" */
/** @import { Role } from "./roles.js" */

const DIRECTORY_ENTRY_BYTES = 152;
const MAX_BUFFERS = 32;
const MAX_PROTOCOL_BYTES = 8 << 20;
/** The runs of one scan agree in these. */
const GRID_KEYS = [
  ...["lBaseResolution", "lPhaseEncodingLines", "lPartitions"].map((name) => `sKSpace.${name}`),
  ...["dReadoutFOV", "dPhaseFOV", "dThickness"].map((name) => `sSliceArray.asSlice[0].${name}`),
];

/** @param {Bytes} start */
export const isSiemens = (start) => isVb(start) || (start.u32(0) === 0 && start.u32(4) >= 1 && start.u32(4) <= 64);

/** @param {Bytes} start */
const isVb = (start) => start.text.startsWith("Config\0", 8);

/** A file whose protocol cannot be found is taken, so that the service says what is wrong with it.
 * @param {File} file @param {Bytes} start @returns {Promise<Role>} */
export async function siemensRole(file, start) {
  const protocol = await protocolOf(file, start);
  const text = (/** @type {string} */ key) => protocol.get(key.toLowerCase()) ?? "";
  const value = (/** @type {string} */ key) => Number(text(key));
  const sequence = text("tSequenceFileName").replaceAll('"', "");
  if (/pulseq|\\external$/i.test(sequence)) {
    const run = { isPulseq: true, grid: "", echoes: 0 };
    return { role: "kspace", what: "Siemens raw data of a Pulseq sequence", run };
  }
  if (/^%AdjustSeq%/i.test(sequence)) {
    return { role: /CoilSens/i.test(sequence) ? "kspace" : "none", what: "A Siemens adjustment" };
  }
  const other =
    value("ucSequenceType") > 1 ||
    value("sKSpace.ucTrajectory") > 1 ||
    ![0, 4].includes(value("sPrepPulses.ucInversion")) ||
    /tfl_(b1|rf)map$/i.test(sequence);
  if (other) return { role: "none", what: `Siemens raw data of another sequence, ${sequence.split("\\").pop()}` };
  const angle = value("adFlipAngleDegree[0]");
  const saturated = value("sPrepPulses.ucMTC") > 0 || value("sPrepPulses.lMTCMode") > 1;
  return {
    role: "kspace",
    what: saturated ? "Siemens raw data with an MT pulse" : "Siemens raw data",
    run: protocol.size
      ? { isPulseq: false, grid: GRID_KEYS.map(value).join(), echoes: value("lContrasts") }
      : undefined,
    angles: angle > 0 ? `${number(angle)}°` : undefined,
  };
}

/** The ASCCONV lines of the last measurement, which is the scan. @param {File} file @param {Bytes} start */
async function protocolOf(file, start) {
  const entry = 8 + DIRECTORY_ENTRY_BYTES * (start.u32(4) - 1);
  let at = 8 + (isVb(start) ? 0 : start.u32(entry + 8) + 2 ** 32 * start.u32(entry + 12));
  for (let buffer = 0; buffer < MAX_BUFFERS; buffer++) {
    const lead = await peek(file, at, 64);
    const [name] = lead.text.split("\0");
    const length = lead.u32(name.length + 1);
    at += name.length + 5;
    if (name === "MeasYaps") {
      const lines = (await peek(file, at, Math.min(length, MAX_PROTOCOL_BYTES))).text.split("\n");
      return new Map(
        lines.map((line) => line.split("=")).map(([key, text]) => [key.trim().toLowerCase(), text?.trim()]),
      );
    }
    at += length;
  }
  return new Map();
}
