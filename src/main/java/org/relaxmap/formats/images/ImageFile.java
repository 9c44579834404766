package org.relaxmap.formats.images;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;

/** A NIfTI file, with what its name and its sidecars say of it. */
public final class ImageFile {
    /** What a file shows. One of which nothing is said is taken for a magnitude image. */
    public enum Content {
        MAGNITUDE("magnitude images"),
        /** Phase, or a real or an imaginary part. */
        OTHER_PART("a phase, real or imaginary image"),
        B1("a B1 measurement"),
        MAP("a map or a mask"),
        OTHER_SEQUENCE("an image of another sequence than a spoiled gradient echo");

        private final String description;

        Content(String description) {
            this.description = description;
        }

        public String description() {
            return description;
        }
    }

    /** A file that was given. Messages call it by its name, and by that an image finds its sidecars. */
    public record Given(Path path, String name) {}

    private static final List<String> OTHER_PARTS = List.of("P", "PHASE", "R", "REAL", "I", "IMAGINARY", "RAD");
    private static final List<String> DERIVED = List.of("MAP", "MIP", "MNIP", "PROJECTION");

    /** Spin echo, inversion recovery and echo-planar, as DICOM calls them. */
    private static final List<String> OTHER_SEQUENCES = List.of("SE", "IR", "EP");

    private final Given given;
    private final ImageName name;
    private final List<Given> sidecars;
    private final Sidecar stated;

    ImageFile(Given given, List<Given> sidecars, Sidecar stated) {
        this.given = given;
        this.sidecars = sidecars;
        this.stated = stated;
        name = ImageName.of(given.name());
    }

    public Given given() {
        return given;
    }

    /** The farthest first. */
    public List<Given> sidecars() {
        return sidecars;
    }

    ImageName name() {
        return name;
    }

    Sidecar stated() {
        return stated;
    }

    public Nifti.Outline outline() {
        return Nifti.outline(given.path(), given.name());
    }

    public Content content() {
        List<String> type = stated.words("ImageType", "ComplexImageComponent", "Units");
        if (!Collections.disjoint(type, OTHER_PARTS)
                || name.entity("part").filter(part -> !part.equals("mag")).isPresent()
                || name.suffix().matches("(?i)ph[a-z]?|phase(diff|\\d)?|real|imaginary")) {
            return Content.OTHER_PART;
        }
        if (name.suffix().equals("TB1map") || isAfi() || type.containsAll(List.of("FLIP", "ANGLE", "MAP"))) {
            return Content.B1;
        }
        if (!Collections.disjoint(type, DERIVED)
                || name.suffix().matches("(?i)(T1|T2|T2star|R1|R2|R2star|PD|M0|S0|MT|B1|RB1)map|MTsat|mask\\d*|dseg")) {
            return Content.MAP;
        }
        boolean other = !Collections.disjoint(stated.words("ScanningSequence"), OTHER_SEQUENCES)
                || stated.numbers("InversionTime").stream().anyMatch(time -> time > 0)
                || name.suffix().matches("[TR]B1[A-Z]+");
        return other ? Content.OTHER_SEQUENCE : Content.MAGNITUDE;
    }

    /** The BIDS collection that it belongs to, of those from which maps are made. */
    public Optional<String> collection() {
        return Optional.of(name.suffix()).filter(suffix -> suffix.matches("VFA|MEGRE|MPM|MTS"));
    }

    public boolean isAfi() {
        return name.suffix().equals("TB1AFI")
                || stated.words("SeriesDescription", "SequenceName").contains("AFI");
    }

    /** Whether the scanner has evened out the coils' shading. */
    public boolean isNormalised() {
        return stated.words("ImageType", "ImageTypeText").contains("NORM");
    }

    public List<Double> flipAnglesDeg() {
        return stated.numbers("FlipAngle");
    }

    public List<Double> echoTimesMs() {
        return Sidecar.inMilliseconds(stated.numbers("EchoTime"));
    }

    List<Double> repetitionTimesMs() {
        return Sidecar.inMilliseconds(stated.repetitionTimes());
    }

    /** One for all its volumes or one for each; empty if nothing says whether they had an MT pulse. */
    List<Boolean> mtStates() {
        List<Boolean> states = stated.words("MTState").stream()
                .filter(word -> word.matches("TRUE|FALSE"))
                .map("TRUE"::equals)
                .toList();
        if (!states.isEmpty()) {
            return states;
        }
        return name
                .entity("mt")
                .map("on"::equals)
                .or(() -> Optional.of(true)
                        .filter(_ -> stated.words("ScanOptions").contains("MT")))
                .stream()
                .toList();
    }

    /** One for each volume, with NaN for what is not stated. */
    List<Frame> frames() {
        Nifti.Outline outline = outline();
        int count = outline.volumes();
        List<Double> flips = forEach(count, "FlipAngle", flipAnglesDeg(), Double.NaN);
        List<Double> repetitions = forEach(count, "RepetitionTime", repetitionTimesMs(), Double.NaN);
        List<Boolean> pulses = forEach(count, "MTState", mtStates(), false);
        // When dcm2niix merges echoes into one file, its sidecar gives only the first one's time.
        boolean merged = count > 1
                && echoTimesMs().size() == 1
                && flipAnglesDeg().size() < 2
                && mtStates().size() < 2;
        List<Double> echoes = forEach(count, "EchoTime", merged ? List.of() : echoTimesMs(), Double.NaN);
        return IntStream.range(0, count)
                .mapToObj(i -> new Frame(
                        this,
                        outline,
                        i,
                        new Frame.Weighting(positive(flips.get(i)), positive(repetitions.get(i)), pulses.get(i)),
                        positive(echoes.get(i))))
                .toList();
    }

    /** DICOM has zero for a value that is not known. */
    private static double positive(double value) {
        return value > 0 ? value : Double.NaN;
    }

    private <T> List<T> forEach(int volumes, String field, List<T> values, T unstated) {
        if (values.size() > 1 && values.size() != volumes) {
            throw new BadInputException(given.name() + " holds " + Notes.count(volumes, "volume")
                    + ", but its sidecar lists " + values.size() + " values of " + field
                    + ". Give one value, or one for each volume.");
        }
        return values.size() == volumes
                ? values
                : Collections.nCopies(volumes, values.isEmpty() ? unstated : values.getFirst());
    }
}
