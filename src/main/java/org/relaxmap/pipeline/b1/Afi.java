package org.relaxmap.pipeline.b1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Volume;
import org.relaxmap.pipeline.b1.B1Files.NamedFile;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The two images of actual flip-angle imaging (Yarnykh, MRM 57:192, 2007), and what their files state.
 *
 * @param repetitionTimes in any one unit and any order, since only their ratio counts
 * @param flipAnglesDeg the nominal angle, as often as it is stated
 */
record Afi(List<Volume> images, List<Double> repetitionTimes, List<Double> flipAnglesDeg) {
    private static final int MAX_SIDECAR_BYTES = 1 << 20;

    static Afi withSidecars(List<Volume> images, List<NamedFile> sidecars) {
        List<JsonNode> fields = sidecars.stream().map(Afi::parse).toList();
        List<Double> times = stated(fields, "RepetitionTimeExcitation");
        return new Afi(images, times.isEmpty() ? stated(fields, "RepetitionTime") : times, stated(fields, "FlipAngle"));
    }

    static boolean areTwoTimes(List<Double> times) {
        return times.size() == 2
                && times.stream().allMatch(time -> time > 0)
                && !times.getFirst().equals(times.getLast());
    }

    private static List<Double> stated(List<JsonNode> sidecars, String name) {
        return sidecars.stream()
                .map(sidecar -> sidecar.path(name))
                .flatMap(value -> value.isArray() ? value.valueStream() : Stream.of(value))
                .filter(JsonNode::isNumber)
                .map(JsonNode::doubleValue)
                .toList();
    }

    private static JsonNode parse(NamedFile sidecar) {
        try (var in = Files.newInputStream(sidecar.path())) {
            return JsonMapper.shared().readTree(in.readNBytes(MAX_SIDECAR_BYTES));
        } catch (JacksonException e) {
            throw new BadInputException(
                    sidecar.name()
                            + " is not a JSON sidecar of at most 1 MiB. Convert its series again, or leave it out.",
                    e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
