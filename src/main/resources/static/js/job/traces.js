// What the head and the frequency did during the scan.

import { h } from "../dom.js";
import { capitalised, number } from "../format.js";
import { card } from "../widgets.js";
import { lineChart } from "./chart.js";
/** @import { Pose, Run } from "../types.js" */
/** @import { Curve } from "./chart.js" */

// The axes never zoom in further, or a still head would look restless.
const MIN_MOTION = 1;
const MIN_FREQUENCY_HZ = 1;

/** @type {{style: string, size: "shiftMm" | "turnDeg", ras: "shiftRasMm" | "turnRasDeg", directions: string[]}[]} */
const MOVES = [
  { style: "shift", size: "shiftMm", ras: "shiftRasMm", directions: ["Right (mm)", "Anterior (mm)", "Superior (mm)"] },
  { style: "turn", size: "turnDeg", ras: "turnRasDeg", directions: ["Chin up (°)", "Tilt right (°)", "Face left (°)"] },
];

/** Each is null if it was not measured. @param {Run[]} reported */
export function traceCards(reported) {
  const timed = reported.every((run) => run.endSeconds > run.startSeconds);
  const runs = (timed ? reported : reported.map(inTurn)).toSorted((a, b) => a.startSeconds - b.startSeconds);
  const end = Math.max(...runs.map((run) => run.endSeconds));
  const interleaved = runs.some((run, i) => run.startSeconds < runs[i - 1]?.endSeconds - 0.1 * (end / runs.length));

  /** @param {string} description @param {Curve[]} curves @param {number} from @param {number} to */
  const chart = (description, curves, from, to) =>
    lineChart({
      description,
      x: { from: 0, to: end, label: timed ? number : () => "" },
      xTitle: timed ? "Time in the scan (s)" : "Flip angle",
      y: { from, to, label: number },
      curves,
      bands: interleaved ? [] : runs.map((run) => ({ name: nameOf(run), from: run.startSeconds, to: run.endSeconds })),
    });

  function motion() {
    if (!runs.some((run) => run.poses.length)) return null;
    const [shift, turn] = MOVES.map(({ size }) => largest(steps(runs, (pose) => Math.hypot(...pose[size]))));
    const top = Math.max(MIN_MOTION, 1.1 * shift, 1.1 * turn);
    const directed = runs.some((run) => run.poses[0]?.shiftRasMm);
    const curves = MOVES.flatMap(({ style, size, ras, directions }) =>
      directed
        ? directions.map((legend, axis) => ({
            style: `${style} axis-${axis}`,
            legend,
            lines: steps(runs, (pose) => pose[ras]?.[axis] ?? 0),
          }))
        : [{ style, legend: capitalised(style), lines: steps(runs, (pose) => Math.hypot(...pose[size])) }],
    );
    return card(
      "Motion",
      chart("The head's shift in mm and turn in degrees since the start", curves, directed ? -top : 0, top),
      h("p", { class: "hint" }, `Shift: up to ${shift.toFixed(1)} mm. Turn: up to ${turn.toFixed(1)}°.`),
    );
  }

  function frequency() {
    const lines = runs.map((run) => run.frequencyHz.map((hz, index) => [run.seconds[index], hz]));
    if (!lines.flat().length) return null;
    const legend = `Offset from each run's mean: up to ${largest(lines).toFixed(1)} Hz`;
    const top = Math.max(MIN_FREQUENCY_HZ, 1.1 * largest(lines));
    return card("Frequency", chart("The frequency's offset in Hz", [{ style: "frequency", legend, lines }], -top, top));
  }

  return { motion: motion(), frequency: frequency() };
}

/** Lays the runs of a scan without times side by side. @param {Run} run @param {number} index @returns {Run} */
function inTurn(run, index) {
  const poses = run.poses.map((pose, n) => ({ ...pose, fromSeconds: index + n / run.poses.length }));
  return { ...run, startSeconds: index, endSeconds: index + 1, poses, frequencyHz: [] };
}

/** A value of each pose, held until the next. @param {Run[]} runs @param {(pose: Pose) => number} value */
function steps(runs, value) {
  return runs.map(({ poses, endSeconds }) =>
    poses.flatMap((pose, index) =>
      [pose.fromSeconds, poses[index + 1]?.fromSeconds ?? endSeconds].map((time) => [time, value(pose)]),
    ),
  );
}

/** @param {number[][][]} lines */
const largest = (lines) => lines.flat().reduce((most, [, value]) => Math.max(most, Math.abs(value)), 0);

/** @param {Run} run */
const nameOf = ({ run, flipAngleDeg }) => (flipAngleDeg === null ? `Run ${run}` : `${number(flipAngleDeg)}° run`);
