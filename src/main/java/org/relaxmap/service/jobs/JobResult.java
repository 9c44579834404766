package org.relaxmap.service.jobs;

/**
 * One of a job's result files.
 *
 * @param key where it is stored
 */
public record JobResult(String name, String key, long size, String sha256) {}
