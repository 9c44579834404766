// All that the console asks of NiiVue. Voxels are counted along its axes, which run nearest to right, anterior, superior.

/** @import { Niivue, NVImage } from "../../vendor/niivue.js" */
/** @import { MapKind } from "../maps.js" */
/** @typedef {{kind: MapKind, image: NVImage, values: Float32Array, errors?: Layer}} Layer In the unit that is shown. */
/** @typedef {ReturnType<typeof gridOf>} Grid */
/** @typedef {number[]} Voxel */

/** Fetched when first needed, since it is by far the largest file. */
const library = () =>
  import("../../vendor/niivue.js").catch(() => {
    throw new Error("The viewer did not load. Reload the page; if that fails, Relaxmap was built without npm.");
  });

/** @param {string} name @param {Blob} nifti one of ours, of float32 @param {number} factor scales its values */
export async function decode(name, nifti, factor) {
  const image = await (await library()).NVImage.loadFromFile({ file: new File([nifti], name) });
  const values = /** @type {Float32Array} */ (image.img);
  for (let index = 0; index < values.length; index++) values[index] *= factor;
  return { image, values };
}

export class Scene {
  /** @param {HTMLCanvasElement} canvas one that is in the page @param {AbortSignal} signal */
  static async on(canvas, signal) {
    const niivue = new (await library()).Niivue({
      // The planes' own elements take the input and carry the labels, for keyboards, touch and screen readers alike.
      interactive: false,
      isOrientationTextVisible: false,
      isRadiologicalConvention: true,
      sagittalNoseLeft: true,
      // Every pixel shows a value that was fitted.
      isNearestInterpolation: true,
      // Black outside the mask, not the colour of zero.
      isAlphaClipDark: true,
      crosshairWidth: 0,
      loadingText: "",
      logLevel: "error",
    });
    signal.throwIfAborted();
    await niivue.attachToCanvas(canvas, false);
    const release = () => {
      niivue.cleanup();
      // A browser allows only a few contexts at once.
      niivue.gl.getExtension("WEBGL_lose_context")?.loseContext();
    };
    if (signal.aborted) release();
    signal.throwIfAborted();
    signal.addEventListener("abort", release);
    return new Scene(niivue, canvas);
  }

  /** @param {Niivue} niivue @param {HTMLCanvasElement} canvas */
  constructor(niivue, canvas) {
    this.niivue = niivue;
    this.canvas = canvas;
  }

  /**
   * @param {Layer} layer
   * @param {Float32Array} drawn its values, or some of them
   * @param {number[]} range the values at the two ends of its colours
   */
  show({ kind, image }, drawn, [low, high]) {
    image.img = drawn;
    // Setting the colours resets the range.
    if (image.colormap !== kind.colours) image.colormap = kind.colours;
    image.cal_min = low;
    image.cal_max = high;
    const [shown] = this.niivue.volumes;
    if (shown === image) return this.niivue.updateGLVolume();
    this.niivue.addVolume(image);
    if (shown) this.niivue.removeVolume(shown);
  }

  /** @param {{sliceType: number, area: Element}[]} planes each is drawn behind its element */
  arrange(planes) {
    const whole = this.canvas.getBoundingClientRect();
    const layout = planes.map(({ sliceType, area }) => {
      const { left, top, width, height } = area.getBoundingClientRect();
      /** @type {[number, number, number, number]} */
      const position = [
        (left - whole.left) / whole.width,
        (top - whole.top) / whole.height,
        width / whole.width,
        height / whole.height,
      ];
      return { sliceType, position };
    });
    this.niivue.setCustomLayout(layout.filter(({ position }) => position[2] > 0));
  }

  /** Draws the planes through this voxel. @param {Voxel} voxel */
  cut([x, y, z]) {
    this.niivue.scene.crosshairPos = this.niivue.vox2frac([x, y, z]);
    this.niivue.drawScene();
  }

  /** @param {MouseEvent} event @returns {Voxel | null} */
  voxelAt({ clientX, clientY }) {
    const { left, top, width } = this.canvas.getBoundingClientRect();
    const ratio = this.canvas.width / width;
    const share = this.niivue.canvasPos2frac([(clientX - left) * ratio, (clientY - top) * ratio]);
    if (share[0] < 0) return null;
    const { shape } = gridOf(this.niivue.volumes[0]);
    return shape.map((size, axis) => Math.min(Math.floor(share[axis] * size), size - 1));
  }

  /** The scanner's coordinates, in mm towards right, anterior and superior. @param {Voxel} voxel */
  positionOf([x, y, z]) {
    return [...this.niivue.frac2mm(this.niivue.vox2frac([x, y, z]), 0, true)].slice(0, 3);
  }

  /** The colours from the low end to the high, as RGBA. @param {MapKind} kind */
  coloursOf(kind) {
    return this.niivue.colormap(kind.colours);
  }
}

/** @param {NVImage} image */
export function gridOf({ dimsRAS = [], pixDimsRAS = [], img2RASstart: start = [], img2RASstep: step = [] }) {
  const shape = dimsRAS.slice(1, 4);
  const voxelMm = pixDimsRAS.slice(1, 4);
  const first = start[0] + start[1] + start[2];
  return {
    shape,
    voxelMm,
    extentMm: shape.map((size, axis) => size * voxelMm[axis]),
    /** Where a voxel is among a layer's values. @param {Voxel} voxel */
    indexOf: ([x, y, z]) => first + x * step[0] + y * step[1] + z * step[2],
  };
}
