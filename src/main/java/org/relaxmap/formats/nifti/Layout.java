package org.relaxmap.formats.nifti;

/**
 * Where the fields that we use lie in a header, in bytes. Version 2 widens and reorders those of version 1.
 *
 * @param scaling scl_slope, then scl_inter
 * @param formCodes qform_code, then sform_code
 * @param qform quatern_b, c and d, then qoffset_x, y and z
 * @param sform srow_x, y and z
 */
record Layout(
        int size,
        int magic,
        int dim,
        int datatype,
        int pixdim,
        int voxOffset,
        int scaling,
        int units,
        int description,
        int formCodes,
        int qform,
        int sform) {
    static final Layout VERSION_1 = new Layout(348, 344, 40, 70, 76, 108, 112, 123, 148, 252, 256, 280);
    static final Layout VERSION_2 = new Layout(540, 4, 16, 12, 104, 168, 176, 500, 240, 344, 352, 400);
}
