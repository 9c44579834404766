package org.relaxmap.pipeline;

import java.util.List;
import java.util.Optional;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.images.OpenImages;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.pulseq.Pulseq;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.formats.raw.scan.RawReader;
import org.relaxmap.mri.BadInputException;

/** Opens a scan's files as raw data or as images, by their content. */
final class ScanOpener {
    private ScanOpener() {}

    static ScanSource open(Inputs inputs, Options options, Runnable checkpoint) {
        inputs.requireReadable();
        options.scan().b1().requireMatch(!inputs.doubleAngle().isEmpty(), inputs.pulse() != null);
        Optional<InputFile> image = inputs.kspace().stream()
                .filter(file -> Nifti.recognises(file.path()))
                .findFirst();
        if (image.isEmpty()) {
            return raw(inputs.kspace(), options, checkpoint);
        }
        if (inputs.kspace().stream().anyMatch(ScanOpener::isRaw)) {
            throw new BadInputException(
                    image.orElseThrow().name()
                            + " is a NIfTI image among raw files, and a job takes raw data or images. If it is the B1 map, give it as that.");
        }
        return images(inputs.kspace(), options);
    }

    static boolean isRaw(InputFile file) {
        return !Nifti.recognises(file.path())
                && Notes.about(file.name(), () -> {
                    try (var raw = new RawFile(file.path(), file.name())) {
                        return RawFormats.of(raw).isPresent();
                    }
                });
    }

    private static ScanSource images(List<InputFile> files, Options options) {
        if (options.scan().undersample() != null) {
            throw new BadInputException(
                    "The option \"undersample\" needs k-space, and these files are images. Remove it, or give raw data.");
        }
        var images = new OpenImages(ImageChoice.given(files), options.reading());
        if (options.scan().b1().pulse() != null && !images.hasSlabAlongThirdAxis()) {
            throw new BadInputException(
                    "The option \"pulse\" lays the slab along the images' third axis, but their sidecar puts it along another. Remove the option, or convert them again with dcm2niix -x i, which keeps the axes.");
        }
        return images;
    }

    private static ScanSource raw(List<InputFile> files, Options options, Runnable checkpoint) {
        List<InputFile> sequences =
                files.stream().filter(file -> Pulseq.isSequence(file.path())).toList();
        List<InputFile> raw =
                files.stream().filter(file -> !sequences.contains(file)).toList();
        if (raw.isEmpty()) {
            throw new BadInputException(sequences.getFirst().name()
                    + " is a Pulseq sequence, and holds no data. Give it together with the raw file of its scan.");
        }
        var pulseq = new Pulseq(
                sequences.stream()
                        .map(file -> new Pulseq.Given(file.path(), file.name()))
                        .toList(),
                options.reading(),
                checkpoint);
        return new RawReader(RawFormats.ALL, pulseq)
                .open(
                        raw.stream().map(InputFile::path).toList(),
                        raw.stream().map(InputFile::name).toList(),
                        options.reading(),
                        checkpoint);
    }
}
