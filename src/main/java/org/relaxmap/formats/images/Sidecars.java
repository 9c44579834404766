package org.relaxmap.formats.images;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.relaxmap.formats.images.ImageFile.Given;

/** Finds each image's sidecars by their names. Only those that serve an image are read. */
public final class Sidecars {
    private Sidecars() {}

    public static List<ImageFile> attach(List<Given> images, List<Given> sidecars) {
        Map<ImageName, List<Given>> byName =
                sidecars.stream().collect(Collectors.groupingBy(sidecar -> ImageName.of(sidecar.name())));
        Map<String, List<ImageName>> bySuffix = byName.keySet().stream()
                .sorted(Comparator.comparingInt(
                                (ImageName name) -> name.folder().length())
                        .thenComparingInt(name -> name.parts().size())
                        .thenComparing(ImageName::stem))
                .collect(Collectors.groupingBy(ImageName::suffix));
        Map<ImageName, Integer> seen = new HashMap<>();
        List<ImageFile> files = new ArrayList<>();
        for (Given image : images) {
            ImageName name = ImageName.of(image.name());
            // An upload has no folders, so the files of several runs may have the same names. They pair off in order.
            int before = seen.merge(name, 1, Integer::sum) - 1;
            List<Given> own = new ArrayList<>();
            for (ImageName other : bySuffix.getOrDefault(name.suffix(), List.of())) {
                List<Given> alike = byName.getOrDefault(other, List.of());
                if (other.equals(name)) {
                    alike.stream().skip(before).limit(1).forEach(own::add);
                } else if (other.isInheritedBy(name)) {
                    own.addAll(alike);
                }
            }
            files.add(new ImageFile(
                    image,
                    own,
                    own.stream()
                            .map(sidecar -> Sidecar.read(sidecar.path(), sidecar.name()))
                            .reduce(Sidecar.NONE, Sidecar::overriddenBy)));
        }
        return files;
    }
}
