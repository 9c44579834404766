package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Verdict;
import org.relaxmap.pipeline.Options;

/**
 * Some files and options, and what a test expects of reading them.
 *
 * @param options the members of a JSON object, with single quotes for double ones
 */
record Reading(List<Path> files, String options) {
    static Reading of(Path... files) {
        return new Reading(List.of(files), "");
    }

    /** Writes each draft as an HDF5 file. */
    static Reading written(Path folder, Draft... drafts) {
        return new Reading(
                IntStream.range(0, drafts.length)
                        .mapToObj(i -> drafts[i].hdf5(folder.resolve("scan" + i + ".h5")))
                        .toList(),
                "");
    }

    Reading with(String members) {
        return new Reading(files, members);
    }

    Options parsedOptions() {
        return Options.parse("{" + options.replace('\'', '"') + "}");
    }

    OpenScan open() {
        return Ismrmrd.open(files, parsedOptions().reading());
    }

    Reading check(Consumer<OpenScan> assertions) {
        try (OpenScan open = open()) {
            assertions.accept(open);
        }
        return this;
    }

    Reading givesTheCleanScan() {
        return gives(Toy.SCAN);
    }

    /** The same protocol, geometry and sampling, and the same samples to the bit. */
    Reading gives(Scan expected) {
        return check(open -> {
            Scan scan = open.scan();
            assertThat(scan.protocol()).isEqualTo(expected.protocol());
            assertThat(scan.geometry()).isEqualTo(expected.geometry());
            assertThat(scan.slabs()).hasSameSizeAs(expected.slabs());
            for (int i = 0; i < scan.slabs().size(); i++) {
                assertThat(scan.slabs().get(i).encoded())
                        .isEqualTo(expected.slabs().get(i).encoded());
                assertSame(scan.slabs().get(i).kspace(), expected.slabs().get(i).kspace());
            }
        });
    }

    /** What another draft gives. */
    Reading gives(Draft expected) {
        Reading.of(expected.hdf5(files.getFirst().resolveSibling("expected.h5")))
                .check(open -> gives(open.scan()));
        return this;
    }

    static void assertSame(KSpace actual, KSpace expected) {
        assertThat(actual.shape()).isEqualTo(expected.shape());
        assertThat(actual.samplings()).isEqualTo(expected.samplings());
        assertThat(Arrays.deepEquals(samples(actual), samples(expected)))
                .as("the samples are the same")
                .isTrue();
    }

    /** Every line, without negative zeros. */
    static float[][] samples(KSpace kspace) {
        List<float[]> lines = new ArrayList<>();
        int nz = kspace.shape().nz();
        var samplings = kspace.samplings();
        for (int contrast = 0; contrast < samplings.size(); contrast++) {
            for (int line : samplings.get(contrast).lines()) {
                float[] samples = new float[2 * kspace.coils() * kspace.shape().nx()];
                Arrays.fill(samples, Float.NaN);
                kspace.read(contrast, line / nz, line % nz, samples);
                for (int i = 0; i < samples.length; i++) {
                    samples[i] += 0f;
                }
                lines.add(samples);
            }
        }
        return lines.toArray(float[][]::new);
    }

    Reading records(String words) {
        return check(open -> assertThat(open.interpretations()).anyMatch(text -> text.contains(words)));
    }

    Reading warns(String words) {
        return check(open -> assertThat(open.warnings()).anyMatch(text -> text.contains(words)));
    }

    Reading finds(String kind, Verdict verdict, String... words) {
        return check(open -> {
            assertThat(open.findings())
                    .filteredOn(finding -> finding.id().equals(kind))
                    .anySatisfy(finding -> assertThat(finding.detail()).contains(words));
            assertThat(Verdict.of(open.findings())).isEqualTo(verdict);
        });
    }

    /** Nothing to warn of, but for a lack of noise records. */
    Reading isSound() {
        return check(open -> assertThat(open.findings())
                .allMatch(finding -> !finding.warns() || finding.id().equals("noise-estimated")));
    }

    Reading isRefused(String... words) {
        assertThatThrownBy(() ->
                        check(open -> samples(open.scan().slabs().getFirst().kspace())))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(words)
                .hasMessageNotContainingAny("Doe", "Jane", "P-17");
        return this;
    }
}
