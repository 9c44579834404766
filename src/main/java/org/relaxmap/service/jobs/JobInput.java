package org.relaxmap.service.jobs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.service.platform.Scratch;
import org.relaxmap.service.storage.Storage;

/**
 * One of a job's input files.
 *
 * @param name what the client called it, which may name a patient
 * @param key where it is stored
 */
public record JobInput(InputRole role, String name, String key, long size, String sha256) {
    /**
     * Makes the files readable on this machine, downloading them into {@code scratch} if they are not already.
     *
     * @param otherBytes a guess at what else the folder will hold
     */
    public static Inputs fetch(List<JobInput> stored, Storage storage, Scratch.Folder scratch, long otherBytes)
            throws IOException {
        scratch.claim(
                storage.scratchBytes(stored.stream().mapToLong(JobInput::size).sum()), otherBytes);
        Map<InputRole, List<InputFile>> files = new EnumMap<>(InputRole.class);
        for (int i = 0; i < stored.size(); i++) {
            JobInput input = stored.get(i);
            Path path = storage.localFile(input.key, scratch.path().resolve("input-" + i));
            files.computeIfAbsent(input.role, _ -> new ArrayList<>())
                    .add(new InputFile(path, input.name, input.sha256));
        }
        return new Inputs(
                files.getOrDefault(InputRole.KSPACE, List.of()),
                files.getOrDefault(InputRole.B1, List.of()),
                files.getOrDefault(InputRole.DOUBLE_ANGLE, List.of()),
                atMostOne(files, InputRole.PULSE),
                files.getOrDefault(InputRole.LABELS, List.of()));
    }

    private static @Nullable InputFile atMostOne(Map<InputRole, List<InputFile>> files, InputRole role) {
        List<InputFile> given = files.getOrDefault(role, List.of());
        if (given.size() > 1) {
            throw new BadInputException("A job takes one '" + role.id() + "' file, not " + given.size() + ".");
        }
        return given.isEmpty() ? null : given.getFirst();
    }
}
