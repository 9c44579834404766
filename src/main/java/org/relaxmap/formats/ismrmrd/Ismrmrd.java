package org.relaxmap.formats.ismrmrd;

import java.nio.file.Path;
import java.util.List;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.ismrmrd.hdf5.Node;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RawFormat;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.formats.raw.scan.RawReader;
import org.relaxmap.mri.BadInputException;

/** ISMRMRD version 1, as an HDF5 file or a saved stream. */
public final class Ismrmrd implements RawFormat {
    /**
     * Opens the files of one scan. The images' samples are read on demand.
     *
     * @throws BadInputException naming what is wrong with the files, and the remedy
     */
    public static OpenScan open(List<Path> files, ReadOptions options) {
        List<String> names =
                files.stream().map(file -> String.valueOf(file.getFileName())).toList();
        return new RawReader(List.of(new Ismrmrd()), RawReader.Amendment.NONE).open(files, names, options, () -> {});
    }

    @Override
    public boolean recognises(RawFile file) {
        return Node.superblock(file).isPresent()
                || StreamContainer.canStartWith(file.start().getChar());
    }

    @Override
    public List<Measurement> read(RawFile file, Budget budget, Notes notes) {
        return Node.superblock(file)
                .map(base -> new Hdf5Container(file, budget, notes).read(Node.root(file, base)))
                .orElseGet(() -> new StreamContainer(file, budget, notes).read());
    }
}
