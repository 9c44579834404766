package org.relaxmap.pipeline.regions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.bids.LabelNames;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

class RegionTableTest {
    private static final Geometry SCAN =
            new Geometry(new Shape(8, 1, 1), Vec3.ZERO, new Vec3(10, 0, 0), new Vec3(0, 10, 0), new Vec3(0, 0, 10));

    @TempDir
    Path folder;

    /** Twice as fine as the scan, and running against it along another axis. */
    private Path labels(String name, double startMm, float... values) throws IOException {
        var grid = new Geometry(
                new Shape(1, values.length, 1),
                new Vec3(startMm, 0, 0),
                new Vec3(0, 10, 0),
                new Vec3(-5, 0, 0),
                new Vec3(0, 0, 10));
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        Nifti.write(file, new Volume(grid, values), "");
        return file;
    }

    private static List<String> table(Path image) throws IOException {
        List<Given> files = Stream.concat(Stream.of(image), LabelNames.tableOf(image).stream())
                .map(file -> new Given(file, "it"))
                .toList();
        return new LabelImage(files, SCAN)
                .regions(new Notes())
                .csv(
                        Map.of(MapKind.R2STAR, new Volume(SCAN, new float[] {0, 2, 4, 10, 0, 7, 9, 9})),
                        new Volume(SCAN, new float[] {1, 1, 1, 1, 0, 1, 1, 1}))
                .lines()
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void labelsOnAnotherGridCountOnlyTrueValuesUnderTheirInheritedNames(String charset) throws IOException {
        Path image = labels("sub-1/anat/sub-1_dseg.nii.gz", 56, 2, 2, 17, 17, 17, 17, 17, 17, 17, 17, 17, 17, 0, 5);
        Files.writeString(
                folder.resolve("dseg.tsv"),
                "\uFEFFIndex\tname\tcolor\r\n17\tNoyau caudé, left\t#fff\r\n2\t=1+1\r\n\t\t\r\n",
                Charset.forName(charset));
        assertThat(table(image))
                .containsExactly(
                        "label,name,volumeMl,map,unit,voxels,median,lowerQuartile,upperQuartile,mean,standardDeviation",
                        "2,'=1+1,1,R2starmap,1/s,1,7,7,7,7,",
                        "5,,0.5,R2starmap,1/s,0,,,,,",
                        "17,\"Noyau caudé, left\",5,R2starmap,1/s,4,3,1.5,5.5,4,4.32049");
    }

    @ParameterizedTest
    @CsvSource({"0, 0.4, whole numbers", "0, 3e8, whole numbers", "0, 0, only zeros", "900, 1, lies within the scan"})
    void whatIsNoLabelImageOfThisScanIsRefused(double startMm, float value, String cause) throws IOException {
        Path image = labels("vials.nii.gz", startMm, value, value);
        assertThatThrownBy(() -> table(image))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anAmbiguousTableIsRefused() throws IOException {
        Path image = labels("vials.nii.gz", 0, 1, 1);
        for (String text : List.of("index\tname\n1\ta\n1\tb\n", "index,name\n1,a\n", "index\tname\none\ta\n", "")) {
            Files.writeString(folder.resolve("vials.tsv"), text);
            assertThatThrownBy(() -> table(image))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("columns index and name");
        }
    }
}
