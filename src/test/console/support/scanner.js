// A folder as it is copied from a Siemens scanner, with a coarse slice of a round phantom.

import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const SIZE = 24;
const FOV_MM = 240;

export async function scannerFolder(test) {
  const wanted = {
    "raw/meas_7.dat": rawFile(20, 1),
    "raw/meas_8.dat": rawFile(5, 1),
    ...Object.fromEntries(
      [0, 1, 2].map((slice) => [`dicom/3/IM${slice}`, image(3, "transmit", "FLIP ANGLE MAP", slice)]),
    ),
  };
  const others = {
    "raw/meas_1.dat": rawFile(40, 1, 8),
    "raw/unused.seq": "# Pulseq sequence file\n\n[VERSION]\nmajor 1\n",
    "raw/meas_9.dat": rawFile(90, 4),
    "dicom/2/IM0": image(2, "t1_mprage", "M", 0),
    "dicom/2/IM1": image(2, "t1_mprage", "M", 1),
    "notes.txt": "Volunteer 12 lay still.",
    ".DS_Store": "hidden",
  };
  const path = await mkdtemp(join(tmpdir(), "relaxmap-scanner-"));
  test.after(() => rm(path, { recursive: true }));
  for (const [name, content] of Object.entries({ ...wanted, ...others })) {
    await mkdir(dirname(join(path, name)), { recursive: true });
    await writeFile(join(path, name), content);
  }
  return { path, wantedBytes: Buffer.concat(Object.values(wanted)).length };
}

const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const floats = (values) => Buffer.from(Float32Array.from(values).buffer);
const ascconv = (lines) => `### ASCCONV BEGIN ###\n${lines.join("\n")}\n### ASCCONV END ###\n`;

/** One measurement of two echoes and one channel, as VE saves it. Sequence type 1 is a gradient echo, and 4 is EPI. */
function rawFile(flipDeg, type, thicknessMm = 5) {
  const protocol = ascconv([
    `ucSequenceType = ${type}`,
    `adFlipAngleDegree[0] = ${flipDeg}`,
    "alTR[0] = 25000\nlContrasts = 2\nalTE[0] = 3000\nalTE[1] = 12000",
    ...["BaseResolution", "PhaseEncodingLines"].map((name) => `sKSpace.l${name} = ${SIZE}`),
    ...["ReadoutFOV", "PhaseFOV"].map((name) => `sSliceArray.asSlice[0].d${name} = ${FOV_MM}`),
    `sSliceArray.asSlice[0].dThickness = ${thicknessMm}`,
  ]);
  const buffers = Buffer.concat([Buffer.from("MeasYaps\0"), u32(protocol.length), Buffer.from(protocol)]);
  const parts = [Buffer.concat([u32(0, 1, 1, 1, 10240)], 10240), u32(8 + buffers.length, 1), buffers];
  for (let n = 0; n < 2 * SIZE; n++) {
    const [line, echo] = [Math.floor(n / 2), n % 2];
    const header = Buffer.alloc(192 + 32);
    u16(SIZE, 1, line, 0, 0, 0, echo).copy(header, 48);
    floats([0, 0, 0, 1]).copy(header, 100);
    const sample = (i) => Math.exp(-((i - SIZE / 2) ** 2 + (line - SIZE / 2) ** 2) / 4 - echo / 5 + flipDeg / 100);
    const samples = Array.from({ length: SIZE }, (_, i) => [sample(i), 1e-3 * Math.sin(1e3 * (n + 1) * (i + flipDeg))]);
    parts.push(header, floats(samples.flat()));
  }
  const end = Buffer.alloc(192);
  end[40] = 1;
  return Buffer.concat([...parts, end]);
}

/** A transverse MR image in which every pixel is 800. */
function image(series, description, kind, slice) {
  const element = (tag, type, value) => {
    const bytes = Buffer.from(value);
    const even = Buffer.concat([bytes], bytes.length + (bytes.length % 2));
    const length = type.startsWith("O") ? Buffer.concat([u16(0), u32(even.length)]) : u16(even.length);
    return Buffer.concat([u16(tag >>> 16, tag), Buffer.from(type), length, even]);
  };
  const step = FOV_MM / (SIZE - 4);
  return Buffer.concat([
    Buffer.alloc(128),
    Buffer.from("DICM"),
    element(0x00020010, "UI", "1.2.840.10008.1.2.1"),
    element(0x00080008, "CS", `ORIGINAL\\PRIMARY\\${kind}`),
    element(0x00080016, "UI", "1.2.840.10008.5.1.4.1.1.4"),
    element(0x00080018, "UI", `2.25.${series}.${slice}`),
    element(0x00080060, "CS", "MR"),
    element(0x0008103e, "LO", description),
    element(0x00180050, "DS", "10"),
    element(0x00181314, "DS", "80"),
    element(0x0020000e, "UI", `2.25.${series}`),
    element(0x00200011, "IS", String(series)),
    element(0x00200032, "DS", [(-step * SIZE) / 2, (-step * SIZE) / 2, 10 * (slice - 1)].join("\\")),
    element(0x00200037, "DS", "1\\0\\0\\0\\1\\0"),
    element(0x00280002, "US", u16(1)),
    element(0x00280010, "US", u16(SIZE)),
    element(0x00280011, "US", u16(SIZE)),
    element(0x00280030, "DS", `${step}\\${step}`),
    element(0x00280100, "US", u16(16)),
    element(0x00280101, "US", u16(12)),
    element(0x00280103, "US", u16(0)),
    element(0x7fe00010, "OW", u16(...Array(SIZE * SIZE).fill(800))),
  ]);
}
