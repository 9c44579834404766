package org.relaxmap.pipeline;

import java.util.List;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Protocol;

/**
 * What is known of a job before it runs.
 *
 * @param memoryBytes the heap that the run will need at its peak
 * @param warnings those that the headers already show
 */
public record Plan(long memoryBytes, Protocol protocol, List<String> warnings, Identity identity) {}
