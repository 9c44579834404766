package org.relaxmap.formats.images;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.images.ImageRuns.Run;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.SlabSelection;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.Vec3;

/** A scan of NIfTI images and their sidecars. Opening it reads only their headers. */
public final class OpenImages implements ScanSource {
    /** The most contrasts, each as magnitude and phase with their sidecars. */
    public static final int MAX_FILES = 512;

    /** γ, for a gradient's moment in mT s / m. */
    private static final double RAD_PER_MM_PER_MOMENT = 267.5;

    private final Notes notes = new Notes();
    private final List<Run> runs;
    private final Sidecar lead;
    private final ImageScan scan;

    /** @throws BadInputException naming the cause and the remedy */
    public OpenImages(List<Given> files, ReadOptions options) {
        runs = ImageRuns.of(frames(magnitudes(files)), options, notes);
        var protocol = new Protocol(runs.stream().map(Run::excitation).toList());
        List<Frame> contrasts =
                runs.stream().flatMap(run -> run.echoes().stream()).toList();
        requireMaps(protocol, contrasts);
        SameVisit.check(contrasts, notes);
        Frame first = contrasts.getFirst();
        lead = first.file().stated();
        if (!first.outline().isPlaced()) {
            notes.warn(
                    FindingKind.GEOMETRY_UNKNOWN,
                    "The images have neither an sform nor a qform, so their place in the scanner is unknown, and left and right may be swapped. The maps keep their order of voxels.");
        }
        Geometry grid = first.outline().grid();
        boolean isSlab =
                grid.shape().nz() > 1 && !lead.words("MRAcquisitionType").contains("2D");
        scan = new ImageScan(
                protocol,
                grid,
                isSlab,
                contrasts.stream().map(frame -> frame.outline().grid()).toList(),
                stacks(contrasts));
        runs.forEach(this::describe);
    }

    private List<ImageFile> magnitudes(List<Given> files) {
        if (files.size() > MAX_FILES) {
            throw new BadInputException("A scan may have " + MAX_FILES + " images and sidecars, not " + files.size()
                    + ". Give those of one visit.");
        }
        List<Given> images = new ArrayList<>();
        List<Given> sidecars = new ArrayList<>();
        files.forEach(file -> (Sidecar.recognises(file.path()) ? sidecars : images).add(file));
        for (Given image : images) {
            if (!Nifti.recognises(image.path())) {
                throw new BadInputException(image.name() + " is neither a NIfTI image nor a JSON sidecar. Give only"
                        + " those, or only raw data. DICOM images go through dcm2niix first.");
            }
        }
        List<ImageFile> magnitudes = new ArrayList<>();
        List<Given> spare = new ArrayList<>(sidecars);
        for (ImageFile file : Sidecars.attach(images, sidecars)) {
            spare.removeAll(file.sidecars());
            String what = file.given().name() + " is " + file.content().description();
            switch (file.content()) {
                case MAGNITUDE -> magnitudes.add(file);
                case OTHER_PART -> notes.interpret("Phase, real and imaginary images were left out.");
                case B1 -> throw new BadInputException(what + ". Give it as B1, apart from the scan's images.");
                case MAP, OTHER_SEQUENCE ->
                    throw new BadInputException(
                            what + ". Give only the gradient-echo images as the scan, and any B1 map as B1.");
            }
        }
        if (magnitudes.isEmpty()) {
            throw new BadInputException(
                    "All the images are phase, real or imaginary. Give the scan's magnitude images.");
        }
        spare.forEach(sidecar -> notes.warn(
                FindingKind.RECORDS_LEFT_OUT,
                sidecar.name() + " was left out, since no image has its name. If it is a sidecar, add its image."));
        return magnitudes;
    }

    private static List<Frame> frames(List<ImageFile> files) {
        List<Frame> frames = new ArrayList<>();
        for (ImageFile file : files) {
            Limit.CONTRASTS.check((long) frames.size() + file.outline().volumes());
            frames.addAll(file.frames());
        }
        return frames;
    }

    /** K-space gives an image at least, but images that determine no map give nothing. */
    private static void requireMaps(Protocol protocol, List<Frame> contrasts) {
        if (contrasts.size() < 2) {
            throw new BadInputException("The files hold one gradient-echo image at most, and maps need two flip angles"
                    + " or two echoes. Give all of the scan's images. If this is the B1 map, give it as that.");
        }
        if (protocol.maps().isEmpty()) {
            throw new BadInputException("These " + contrasts.size() + " images determine no map. "
                    + contrasts.stream()
                            .filter(frame -> frame.file().stated().isEmpty())
                            .findFirst()
                            .map(frame -> frame.fileName() + " has no JSON sidecar of the same name. ")
                            .orElse("")
                    + "T1 needs two flip angles with their repetition times, at the same echo times, and R2* two"
                    + " echo times. Add the sidecars that dcm2niix wrote, or set \"flipAnglesDeg\", \"echoTimesMs\""
                    + " and \"repetitionTimeMs\", and give the images run by run, each with its echoes in order.");
        }
    }

    private static List<ImageScan.Stack> stacks(List<Frame> contrasts) {
        Map<ImageFile, Map<Integer, Integer>> byFile = new LinkedHashMap<>();
        for (int c = 0; c < contrasts.size(); c++) {
            Frame frame = contrasts.get(c);
            byFile.computeIfAbsent(frame.file(), _ -> new HashMap<>()).put(frame.volume(), c);
        }
        return byFile.entrySet().stream()
                .<ImageScan.Stack>map(file -> new MagnitudeFile(file.getKey().given(), file.getValue()))
                .toList();
    }

    private void describe(Run run) {
        List<String> names =
                run.echoes().stream().map(Frame::fileName).distinct().toList();
        double flipDeg = run.excitation().flipAngleDeg();
        notes.interpret(
                "The run " + (Double.isNaN(flipDeg) ? "with no stated flip angle" : "at " + Notes.number(flipDeg) + "°")
                        + (run.excitation().mtPulse() ? " with the MT pulse" : "") + " has "
                        + Notes.count(run.echoes().size(), "image") + ", from " + String.join(", ", names) + ".");
    }

    /** False if dcm2niix has turned the axes, as it does to bring a 3-D image near to the patient's. */
    public boolean hasSlabAlongThirdAxis() {
        List<Double> axes = lead.numbers("ImageOrientationPatientDICOM");
        if (axes.size() != 6) {
            return true;
        }
        Vec3 normal =
                new Vec3(axes.get(0), axes.get(1), axes.get(2)).cross(new Vec3(axes.get(3), axes.get(4), axes.get(5)));
        return Math.abs(normal.dot(scan.geometry().stepZMm().unit())) > 0.9;
    }

    @Override
    public ImageScan scan() {
        return scan;
    }

    @Override
    public MeasurementHeader header() {
        return lead;
    }

    /** Siemens keeps research sequences, such as that of the hMRI protocol, in a folder of this name. */
    @Override
    public boolean isProductSequence() {
        return !lead.words("PulseSequenceDetails").contains("CUSTOMERSEQ");
    }

    @Override
    public Optional<Spoiling> spoiling() {
        double twist = lead.numbers("SpoilingGradientMoment").stream()
                .map(moment -> RAD_PER_MM_PER_MOMENT * moment)
                .filter(radPerMm -> radPerMm > 0 && radPerMm <= Spoiling.MAX_TWIST_RAD_PER_MM)
                .findFirst()
                .orElse(Spoiling.usualTwistRadPerMm(scan().geometry().voxelSizeMm()));
        return lead.numbers("SpoilingRFPhaseIncrement").stream()
                .filter(deg -> deg > 0 && deg < 360)
                .findFirst()
                .map(deg -> Spoiling.inBrain(deg, twist));
    }

    @Override
    public Optional<SlabSelection> slab() {
        return Optional.empty();
    }

    @Override
    public List<Double> flipAnglesDeg(String file) {
        return runs.stream()
                .filter(run ->
                        run.echoes().stream().anyMatch(frame -> frame.fileName().equals(file)))
                .map(run -> run.excitation().flipAngleDeg())
                .filter(Double::isFinite)
                .distinct()
                .toList();
    }

    @Override
    public List<String> interpretations() {
        return notes.interpretations();
    }

    @Override
    public List<Finding> findings() {
        return notes.findings();
    }

    @Override
    public ReadOptions.FourierSign fourierSign() {
        return ReadOptions.FourierSign.STANDARD;
    }

    /** A file is open only while it is read. */
    @Override
    public void close() {}
}
