package org.relaxmap.formats.raw;

import java.util.List;
import java.util.Optional;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.SlabSelection;
import org.relaxmap.mri.Spoiling;

/** The open files of one scan, raw or of images, with what they state. No sentence has patient details. */
public interface ScanSource extends AutoCloseable {
    Acquisition scan();

    /** Of the lowest flip angle. */
    MeasurementHeader header();

    default Identity identity() {
        return header().identity();
    }

    /** Whether the sequence may be the vendor's own, so that the vendor's habits apply to it. */
    boolean isProductSequence();

    Optional<Spoiling> spoiling();

    Optional<SlabSelection> slab();

    /** Those that were read from the file of this name. */
    List<Double> flipAnglesDeg(String file);

    /** Every choice made in reading the files. */
    List<String> interpretations();

    List<Finding> findings();

    /** The sign that was applied. */
    ReadOptions.FourierSign fourierSign();

    @Override
    void close();
}
