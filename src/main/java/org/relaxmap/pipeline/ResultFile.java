package org.relaxmap.pipeline;

/**
 * One finished result.
 *
 * @param name its name in the output folder
 * @param size in bytes
 * @param sha256 in lower-case hexadecimal
 */
public record ResultFile(String name, long size, String sha256) {}
