package org.relaxmap.pipeline.cohort;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.images.ImageName;

/** The images of a visit that are fitted together. */
record ImageCollection(String suffix, List<Given> images) {
    /** Of two that would have the same name, the earlier keeps it. */
    private static final List<String> SUFFIXES = List.of("MPM", "VFA", "MTS", "MEGRE");

    static List<ImageCollection> among(List<Given> anat) {
        List<ImageCollection> found = new ArrayList<>();
        for (String suffix : SUFFIXES) {
            List<Given> images = anat.stream()
                    .filter(image -> name(image).suffix().equals(suffix))
                    .toList();
            for (List<Given> alike : grouped(images, ImageCollection::sharedEntities)) {
                Collection<List<Given>> parts =
                        acquisitionsAreRuns(alike) ? List.of(alike) : grouped(alike, ImageCollection::acquisition);
                parts.forEach(part -> found.add(new ImageCollection(suffix, part)));
            }
        }
        return found;
    }

    private static ImageName name(Given image) {
        return ImageName.of(image.name());
    }

    private static Collection<List<Given>> grouped(List<Given> images, Function<ImageName, Object> key) {
        return images.stream()
                .collect(
                        Collectors.groupingBy(image -> key.apply(name(image)), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private static List<String> sharedEntities(ImageName name) {
        return name.parts().stream()
                .filter(part -> !part.matches("(acq|echo|flip|mt|part)-.*"))
                .toList();
    }

    /** Less the weighting, by which MPM calls the runs of one collection. */
    private static String acquisition(ImageName name) {
        return name.entity("acq").orElse("").replaceAll("(?i)(MT|PD|T1)w|[^A-Za-z0-9]", "");
    }

    /** Whether each {@code acq} label has one flip angle and MT state, which no other has. */
    private static boolean acquisitionsAreRuns(List<Given> images) {
        int runs = grouped(images, name -> List.of(name.entity("flip"), name.entity("mt")))
                .size();
        return runs == grouped(images, ImageCollection::acquisition).size()
                && runs
                        == grouped(images, name -> List.of(acquisition(name), name.entity("flip"), name.entity("mt")))
                                .size();
    }

    /** What its maps' names take over from its own, with the suffix added if those are taken. It adds them to that set. */
    List<String> entitiesUnlike(Set<List<String>> taken) {
        ImageName first = name(images.getFirst());
        String shared = grouped(images, ImageCollection::acquisition).size() == 1 ? acquisition(first) : "";
        List<String> others = Stream.of("ce", "rec", "run")
                .flatMap(key -> first.entity(key).stream()
                        .map(label -> key + "-" + label.replaceAll("[^A-Za-z0-9]", ""))
                        .filter(entity -> !entity.endsWith("-")))
                .toList();
        for (int attempt = 0; ; attempt++) {
            String acq = shared + (attempt == 0 ? "" : suffix) + (attempt < 2 ? "" : String.valueOf(attempt));
            List<String> entities = Stream.concat(Stream.of("acq-" + acq).filter(_ -> !acq.isEmpty()), others.stream())
                    .toList();
            if (taken.add(entities)) {
                return entities;
            }
        }
    }
}
