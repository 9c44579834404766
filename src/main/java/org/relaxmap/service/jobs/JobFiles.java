package org.relaxmap.service.jobs;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.relaxmap.service.storage.FileOwner;
import org.relaxmap.service.storage.Keys;
import org.springframework.stereotype.Component;

/** The stored files that jobs name. */
@Component
record JobFiles(JobRepository rows) implements FileOwner {
    @Override
    public String root() {
        return JobKeys.ROOT;
    }

    @Override
    public List<String> newestKeys(int most) {
        return rows.newestWithFiles(most).stream()
                .flatMap(job -> job.keys().stream().limit(1))
                .toList();
    }

    @Override
    public Set<String> named(List<String> keys) {
        UUID[] ids = keys.stream()
                .flatMap(key -> Keys.idIn(root(), key).stream())
                .distinct()
                .toArray(UUID[]::new);
        Set<String> asked = Set.copyOf(keys);
        return rows.findAll(ids).stream()
                .flatMap(job -> job.keys().stream())
                .filter(asked::contains)
                .collect(Collectors.toSet());
    }
}
