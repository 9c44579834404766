package org.relaxmap.engine.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.numerics.RigidMove;

/** The poses that the head took during one run, in order of time. The first holds from the run's start. */
public record HeadPath(List<Segment> segments) {
    public static final HeadPath STILL = new HeadPath(List.of(new Segment(0, RigidMove.NONE)));

    public record Segment(double fromSeconds, RigidMove pose) {}

    public HeadPath map(UnaryOperator<RigidMove> change) {
        return new HeadPath(segments.stream()
                .map(segment -> new Segment(segment.fromSeconds, change.apply(segment.pose)))
                .toList());
    }

    public RigidMove poseAt(double seconds) {
        return segments.reversed().stream()
                .filter(segment -> segment.fromSeconds <= seconds)
                .findFirst()
                .orElse(segments.getFirst())
                .pose;
    }

    public boolean isStill() {
        return segments.size() == 1 && segments.getFirst().pose.isNone();
    }

    /** The place of each segment's first line among a contrast's lines in time, and then their number. */
    public int[] bounds(ScanClock clock, int contrast) {
        int[] bounds = new int[segments.size() + 1];
        for (int s = 1; s < segments.size(); s++) {
            bounds[s] = clock.linesBefore(contrast, segments.get(s).fromSeconds);
        }
        bounds[segments.size()] = clock.lines(contrast).length;
        return bounds;
    }

    /** One for each segment. */
    public List<PosedLines> posedLines(ScanClock clock, int contrast) {
        int[] bounds = bounds(clock, contrast);
        List<PosedLines> posedLines = new ArrayList<>();
        for (int s = 0; s < segments.size(); s++) {
            posedLines.add(new PosedLines(
                    Arrays.copyOfRange(clock.lines(contrast), bounds[s], bounds[s + 1]), segments.get(s).pose));
        }
        return posedLines;
    }
}
