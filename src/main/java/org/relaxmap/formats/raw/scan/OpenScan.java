package org.relaxmap.formats.raw.scan;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.ReadOptions.FourierSign;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.formats.raw.StatedProtocol;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.SlabSelection;
import org.relaxmap.mri.Spoiling;

/** A scan whose samples stay in its files, and can be read until it is closed. No sentence has patient details. */
public final class OpenScan implements ScanSource {
    private final Scan scan;
    private final MeasurementHeader header;
    private final StatedProtocol stated;
    private final FourierSign fourierSign;
    private final Map<String, List<Double>> anglesByFile;
    private final Notes notes;
    private final List<RawFile> files;

    OpenScan(ScanAssembly assembly, Notes notes, List<RawFile> files) {
        scan = assembly.scan();
        header = assembly.header();
        stated = assembly.stated();
        fourierSign = assembly.sign();
        anglesByFile = assembly.images().stream()
                .collect(Collectors.groupingBy(
                        image -> image.series().source().file().name(),
                        Collectors.mapping(image -> image.contrast().flipAngleDeg(), Collectors.toList())));
        this.notes = notes;
        this.files = files;
    }

    @Override
    public Scan scan() {
        return scan;
    }

    @Override
    public MeasurementHeader header() {
        return header;
    }

    @Override
    public boolean isProductSequence() {
        return stated.isProductSequence();
    }

    @Override
    public Optional<Spoiling> spoiling() {
        return stated.spoiling();
    }

    @Override
    public Optional<SlabSelection> slab() {
        return stated.slab();
    }

    /** Those that were read from a file of this name. A file of noise has none, nor has one that was left out. */
    @Override
    public List<Double> flipAnglesDeg(String file) {
        return anglesByFile.getOrDefault(file, List.of()).stream()
                .filter(Double::isFinite)
                .distinct()
                .toList();
    }

    @Override
    public List<String> interpretations() {
        return notes.interpretations();
    }

    /** What may make the result wrong or poorer. */
    public List<String> warnings() {
        return notes.warnings();
    }

    @Override
    public List<Finding> findings() {
        return notes.findings();
    }

    @Override
    public FourierSign fourierSign() {
        return fourierSign;
    }

    @Override
    public void close() {
        files.forEach(RawFile::close);
    }
}
