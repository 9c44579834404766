"""Usage: same_map.py MAP.nii.gz OTHER FACTOR TOLERANCE [CEILING]

Fails unless OTHER, a NIfTI file or a Parametric Map, has every voxel of MAP in the same place, times FACTOR.
Values above CEILING may saturate there.
"""
import sys

import nibabel
import numpy as np
import pydicom


def from_nifti(path):
    image = nibabel.load(path)
    values = image.get_fdata()
    indices = np.indices(values.shape).reshape(3, -1).T
    return nibabel.affines.apply_affine(image.affine, indices), values.ravel()


def from_parametric_map(path):
    dataset = pydicom.dcmread(path)
    shared = dataset.SharedFunctionalGroupsSequence[0]
    right, down = np.reshape(shared.PlaneOrientationSequence[0].ImageOrientationPatient, (2, 3))
    between_rows, between_columns = shared.PixelMeasuresSequence[0].PixelSpacing
    frames = dataset.PerFrameFunctionalGroupsSequence
    corners = np.array([frame.PlanePositionSequence[0].ImagePositionPatient for frame in frames])
    frame, row, column = np.indices((len(frames), dataset.Rows, dataset.Columns)).reshape(3, -1)
    lps = corners[frame] + np.outer(row, down * between_rows) + np.outer(column, right * between_columns)
    mapping = shared.RealWorldValueMappingSequence[0]
    stored = np.frombuffer(dataset.FloatPixelData, "<f4")
    return lps * [-1, -1, 1], stored * mapping.RealWorldValueSlope + mapping.RealWorldValueIntercept


ours, other, factor, tolerance = sys.argv[1:5]
ceiling = float(sys.argv[5]) if len(sys.argv) > 5 else np.inf
image = nibabel.load(ours)
places, values = from_parametric_map(other) if other.endswith(".dcm") else from_nifti(other)
indices = nibabel.affines.apply_affine(np.linalg.inv(image.affine), places)
voxels = np.rint(indices).astype(int)
flat = np.ravel_multi_index(voxels.T, image.shape)
assert np.array_equal(np.sort(flat), np.arange(np.prod(image.shape))), "the grids differ"
shift = np.abs(indices - voxels).max()
expected = float(factor) * image.get_fdata().ravel()[flat]
error = np.abs(np.minimum(values, ceiling) - np.minimum(expected, ceiling)).max()
print(f"largest shift {shift:.2g} voxels, largest error {error:.3g}")
assert shift < 1e-3 and error <= float(tolerance)
