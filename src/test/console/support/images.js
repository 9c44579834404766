// A visit as dcm2niix converts it: a round phantom whose T1 is 1.2 s, in 16-bit images with a scale factor.

import { gzipSync } from "node:zlib";

const SIZE = 16;
const TR_SECONDS = 0.025;
export const T1_SECONDS = 1.2;

export function convertedVisit() {
  const files = [];
  const add = (stem, value, fields, voxelMm = 2) =>
    files.push(
      { name: `${stem}.nii.gz`, buffer: image(value, voxelMm) },
      { name: `${stem}.json`, buffer: Buffer.from(JSON.stringify({ RepetitionTime: TR_SECONDS, ...fields })) },
    );
  const e1 = Math.exp(-TR_SECONDS / T1_SECONDS);
  for (const FlipAngle of [6, 21]) {
    const flip = (FlipAngle * Math.PI) / 180;
    for (const [echo, EchoTime] of [0.003, 0.012].entries()) {
      const signal = ((1e3 * Math.sin(flip) * (1 - e1)) / (1 - e1 * Math.cos(flip))) * Math.exp(-20 * EchoTime);
      add(`gre${FlipAngle}_e${echo + 1}`, signal, { FlipAngle, EchoTime, ImageType: ["ORIGINAL", "PRIMARY", "M"] });
    }
  }
  add("gre6_e1_ph", 3, { FlipAngle: 6, EchoTime: 0.003, ImageType: ["ORIGINAL", "PRIMARY", "P"] });
  add("localizer", 50, { FlipAngle: 40, EchoTime: 0.004 }, 5);
  add("mprage", 50, { FlipAngle: 9, EchoTime: 0.002, InversionTime: 0.9 });
  add("sub-1_TB1map", 100, {}, 4);
  return files;
}

function image(value, voxelMm) {
  const header = Buffer.alloc(352);
  const put = (at, values) => Buffer.from(values.buffer).copy(header, at);
  const slope = value / 3e4;
  const corner = (-voxelMm * SIZE) / 2;
  put(0, Int32Array.of(348));
  put(40, Int16Array.of(3, SIZE, SIZE, SIZE));
  put(70, Int16Array.of(4, 16));
  put(76, Float32Array.of(1, voxelMm, voxelMm, voxelMm));
  put(108, Float32Array.of(352, slope));
  put(252, Int16Array.of(1));
  put(268, Float32Array.of(corner, corner, corner));
  header.write("n+1", 344);
  const voxels = Int16Array.from({ length: SIZE ** 3 }, (_, i) => {
    const fromCentre = [i, i / SIZE, i / SIZE ** 2].map((index) => (Math.floor(index) % SIZE) - SIZE / 2);
    return Math.hypot(...fromCentre) < SIZE / 2 - 2 ? 3e4 : 0;
  });
  return gzipSync(Buffer.concat([header, Buffer.from(voxels.buffer)]));
}
