package org.relaxmap.pipeline.b1;

import java.util.List;
import org.relaxmap.formats.images.Sidecar;
import org.relaxmap.mri.Volume;
import org.relaxmap.pipeline.b1.B1Files.NamedFile;

/**
 * The two images of actual flip-angle imaging (Yarnykh, MRM 57:192, 2007), and what their files state.
 *
 * @param repetitionTimes in any one unit and any order, since only their ratio counts
 * @param flipAnglesDeg the nominal angle, as often as it is stated
 */
record Afi(List<Volume> images, List<Double> repetitionTimes, List<Double> flipAnglesDeg) {

    static Afi withSidecars(List<Volume> images, List<NamedFile> sidecars) {
        List<Sidecar> stated = sidecars.stream()
                .map(file -> Sidecar.read(file.path(), file.name()))
                .toList();
        return new Afi(
                images,
                stated.stream()
                        .flatMap(sidecar -> sidecar.repetitionTimes().stream())
                        .toList(),
                stated.stream()
                        .flatMap(sidecar -> sidecar.numbers("FlipAngle").stream())
                        .toList());
    }

    static boolean areTwoTimes(List<Double> times) {
        return times.size() == 2
                && times.stream().allMatch(time -> time > 0)
                && !times.getFirst().equals(times.getLast());
    }
}
