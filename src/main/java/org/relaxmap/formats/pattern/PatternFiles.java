package org.relaxmap.formats.pattern;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.pattern.Schedule;
import org.relaxmap.mri.pattern.Schedule.Line;
import org.relaxmap.mri.pattern.Schedule.Shot;
import org.relaxmap.mri.pattern.Undersampling;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Writes pattern.csv, pattern.png and pattern.json. */
public final class PatternFiles {
    private static final String TABLE = "pattern.csv";
    private static final String PICTURE = "pattern.png";
    private static final String RECORD = "pattern.json";

    private PatternFiles() {}

    public static List<Path> write(Path folder, Undersampling recipe, Schedule schedule) throws IOException {
        OutputFolder.prepare(folder, RECORD, List.of(TABLE, PICTURE, RECORD)::contains);
        try (var output = new OutputFolder(folder, RECORD)) {
            Path staging = output.staging();
            return output.recordAndPublish(List.of(
                    writeTable(staging.resolve(TABLE), schedule),
                    Files.write(
                            staging.resolve(PICTURE),
                            PatternPicture.draw(recipe, schedule).png()),
                    Files.writeString(
                            staging.resolve(RECORD), summary(recipe, schedule).toString())));
        }
    }

    private static Path writeTable(Path file, Schedule schedule) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("shot,flip,echo,ky,kz,flip_angle_deg,echo_time_ms\n");
            int number = 0;
            for (Shot shot : schedule.shots()) {
                Excitation excitation = schedule.protocol().excitations().get(shot.excitation());
                for (int echo = 0; echo < shot.echoes().size(); echo++) {
                    Line line = shot.echoes().get(echo);
                    out.write(number + "," + shot.excitation() + "," + echo + "," + line.ky() + "," + line.kz() + ","
                            + excitation.flipAngleDeg() + ","
                            + excitation.echoTimesMs().get(echo) + "\n");
                }
                number++;
            }
        }
        return file;
    }

    private static ObjectNode summary(Undersampling recipe, Schedule schedule) {
        Sampling first = schedule.samplings().getFirst();
        ObjectNode root = JsonMapper.shared().createObjectNode();
        root.putObject("undersample")
                .put("rate", recipe.rate())
                .put("pattern", recipe.pattern().id())
                .put("scheme", recipe.scheme().name())
                .put("centre", recipe.centreOn(first.ny(), first.nz()))
                .put("seed", recipe.seed());
        root.putArray("matrix").add(first.ny()).add(first.nz());
        root.putArray("largestBlip").add(schedule.largestBlip(Line::ky)).add(schedule.largestBlip(Line::kz));
        List<Double> timesMs = schedule.protocol().excitations().stream()
                .map(Excitation::repetitionTimeMs)
                .toList();
        timesMs.forEach(root.putArray("repetitionTimesMs")::add);
        return root.put("linesPerContrast", first.count())
                .put("coverage", schedule.coverage())
                .put("shots", schedule.shots().size())
                .put("repetitionTimeMs", timesMs.stream().distinct().count() == 1 ? timesMs.getFirst() : null)
                .put("scanTimeSeconds", Math.rint(1e3 * schedule.scanSeconds()) / 1e3)
                .put("fullScanTimeSeconds", Math.rint(1e3 * schedule.fullScanSeconds()) / 1e3);
    }
}
