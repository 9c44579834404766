package org.relaxmap.formats.raw;

import org.jspecify.annotations.Nullable;

/**
 * What the Pulseq interpreter notes of the file that it played.
 *
 * @param name empty if not stated
 * @param md5 the file's signature, in hexadecimal; null if not stated
 */
public record PulseqStamp(String name, @Nullable String md5) {}
