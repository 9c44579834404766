package org.relaxmap.service.jobs.submit;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.jobs.InputRole;
import tools.jackson.databind.JsonNode;

/** The UploadedJob of openapi.yaml: finished uploads by their roles, and the job's settings. */
public record UploadedJob(
        @Nullable List<UUID> kspace,
        @Nullable List<UUID> b1,
        @Nullable List<UUID> doubleAngle,
        @Nullable List<UUID> pulse,
        @Nullable List<UUID> labels,
        @Nullable JsonNode options,
        @Nullable Integer priority,
        @Nullable String label) {

    List<UUID> uploads(InputRole role) {
        List<UUID> given = switch (role) {
            case KSPACE -> kspace;
            case B1 -> b1;
            case DOUBLE_ANGLE -> doubleAngle;
            case PULSE -> pulse;
            case LABELS -> labels;
        };
        return requireNonNullElse(given, List.of());
    }

    JobSettings settings() {
        return new JobSettings(options, priority, label);
    }
}
