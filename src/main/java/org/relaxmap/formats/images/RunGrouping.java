package org.relaxmap.formats.images;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;

/**
 * Says which images are the echoes of one run: by their sidecars, or else by their order and the options.
 *
 * @param givenEchoTimesMs the option's, or none
 */
record RunGrouping(List<Frame> frames, List<Double> givenEchoTimesMs) {
    /** The runs in the order of their first images, each with its echoes in order. */
    List<List<Frame>> runs() {
        return grouped(frames, frame -> List.of(frame.weighting(), Double.isNaN(frame.echoTimeMs()))).stream()
                .flatMap(alike -> Double.isNaN(alike.getFirst().echoTimeMs())
                        ? inOrder(alike).stream()
                        : byEchoTime(alike).stream())
                .sorted(Comparator.comparingInt(
                        run -> run.stream().mapToInt(frames::indexOf).min().orElseThrow()))
                .toList();
    }

    /** An echo time that comes twice shows that there are several runs, such as a repeat or one with an MT pulse. */
    private static List<List<Frame>> byEchoTime(List<Frame> alike) {
        int count = grouped(alike, Frame::echoTimeMs).stream()
                .mapToInt(List::size)
                .max()
                .orElseThrow();
        return Stream.<Function<Frame, Object>>of(
                        _ -> "",
                        frame -> frame.file().stated().text("SeriesNumber"),
                        frame -> frame.file().name().withoutEcho(),
                        frame -> frame.file().name().withoutLastNumber(),
                        Frame::file)
                .map(key -> grouped(alike, key))
                .filter(runs -> runs.size() == count
                        && runs.stream()
                                .allMatch(run -> grouped(run, Frame::echoTimeMs).size() == run.size()))
                .findFirst()
                .orElseThrow(() -> new BadInputException(count + " images have the same flip angle and echo time as "
                        + alike.getFirst().fileName() + " or its echoes, and nothing says which belong to one run."
                        + " Keep the names that dcm2niix or BIDS gave them, or give one run of each flip angle."))
                .stream()
                .map(run -> run.stream()
                        .sorted(Comparator.comparingDouble(Frame::echoTimeMs))
                        .toList())
                .toList();
    }

    private List<List<Frame>> inOrder(List<Frame> alike) {
        int echoes = givenEchoTimesMs.size();
        Collection<List<Frame>> files = grouped(alike, Frame::file);
        if (echoes == 0 && alike.size() > 1 && alike.getFirst().weighting().flipAngleDeg() > 0) {
            throw new BadInputException(alike.getFirst().fileName() + " is one of " + alike.size()
                    + " images of its flip angle, and their echo times are not all stated. Set \"echoTimesMs\","
                    + " or list them as EchoTime in the sidecar.");
        }
        if (echoes == frames.size()) {
            return whileTimesRise(alike);
        }
        if (echoes > 0 && files.stream().allMatch(file -> file.size() > 1 && file.size() <= echoes)) {
            return List.copyOf(files);
        }
        if (echoes > 0 && alike.size() % echoes != 0) {
            throw new BadInputException("The option echoTimesMs has " + echoes + " values, which do not divide "
                    + Notes.count(alike.size(), "image") + " into runs. Give only the scan's magnitude images, and"
                    + " where its runs differ in their echoes, list the time of each image in turn.");
        }
        return alike.stream().gather(Gatherers.windowFixed(Math.max(1, echoes))).toList();
    }

    /** The option has a time for every image. */
    private List<List<Frame>> whileTimesRise(List<Frame> alike) {
        double[] times = alike.stream()
                .mapToDouble(frame -> givenEchoTimesMs.get(frames.indexOf(frame)))
                .toArray();
        List<List<Frame>> runs = new ArrayList<>();
        IntStream.range(0, times.length).forEach(i -> {
            if (i == 0 || times[i] <= times[i - 1]) {
                runs.add(new ArrayList<>());
            }
            runs.getLast().add(alike.get(i));
        });
        return runs;
    }

    private static Collection<List<Frame>> grouped(List<Frame> frames, Function<Frame, Object> key) {
        return frames.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
