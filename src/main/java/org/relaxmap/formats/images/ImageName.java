package org.relaxmap.formats.images;

import java.util.List;
import java.util.Optional;

/**
 * The name of an image or a sidecar, in the parts by which BIDS and dcm2niix tell files apart.
 *
 * @param folder empty, or with its last separator
 * @param stem without the extension
 */
public record ImageName(String folder, String stem) {
    public static ImageName of(String name) {
        int start = Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1;
        return new ImageName(
                name.substring(0, start), name.substring(start).replaceFirst("(?i)(\\.nii|\\.json)?(\\.gz)?$", ""));
    }

    public List<String> parts() {
        return List.of(stem.split("_", -1));
    }

    public String suffix() {
        return parts().getLast();
    }

    /** The label of a BIDS entity, such as {@code 01} for {@code sub}. */
    public Optional<String> entity(String key) {
        return parts().stream()
                .filter(part -> part.startsWith(key + "-"))
                .map(part -> part.substring(key.length() + 1))
                .findFirst();
    }

    /** BIDS lets a sidecar serve every image in or below its folder that has its suffix and all of its entities. */
    public boolean isInheritedBy(ImageName image) {
        List<String> entities = parts().subList(0, parts().size() - 1);
        return image.folder.startsWith(folder)
                && suffix().equals(image.suffix())
                && entities.stream().allMatch(part -> part.contains("-"))
                && image.parts().containsAll(entities);
    }

    /** What the names of one run's echoes share, where they follow BIDS or dcm2niix. */
    String withoutEcho() {
        return folder + stem.replaceAll("_(echo-|e)\\d+(?=_|$)", "");
    }

    /** Likewise where they end in the echo's number. */
    String withoutLastNumber() {
        return folder + stem.replaceFirst("\\d{1,9}$", "");
    }
}
