package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.FLAGS;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.KSPACE_ENCODE_STEP_1;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.POSITION;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SLICE;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Observer;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;

/** Scans that change what the engine is given, from the file to the maps, against the simulated truth. */
class MapsTest extends ReaderCase {
    private static final Protocol PROTOCOL = Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 19.0));
    private static final Scenario AXIAL = slice(48, 44, 8);
    private static final Simulation HEAD = new Simulation(AXIAL);

    private static Scenario slice(int nx, int ny, int coils) {
        return Scenario.of(new Shape(nx, ny, 1), coils)
                .withProtocol(PROTOCOL)
                .withSnr(2000)
                .withOblique(true);
    }

    private static Reconstruction reconstruct(Reading reading, Volume b1) {
        try (OpenScan open = reading.open()) {
            return Engine.reconstruct(open.scan(), b1, reading.parsedOptions().settings(2), Observer.NONE);
        }
    }

    /** Of T1 and R2*. Proton density carries the receive field, which differs without the noise records' whitening. */
    private static double worstError(Reading reading, Simulation truth) {
        var errors = Score.nrmse(reconstruct(reading, truth.b1()).maps(), truth.truth(), truth.brain());
        return Math.max(errors.get(MapKind.T1), errors.get(MapKind.R2STAR));
    }

    @ParameterizedTest
    @CsvSource({"48, 44, 1, 1", "47, 43, 1, 3", "12, 14, 1, 128", "21, 19, 13, 4"})
    void anySizeAndNumberOfCoilsWithoutNoiseRecords(int nx, int ny, int nz, int coils) {
        var head = new Simulation(
                Scenario.of(new Shape(nx, ny, nz), coils).withProtocol(PROTOCOL).withSnr(2000));
        assertThat(worstError(reading(new Draft(head.scan())), head)).isLessThan(0.02);
    }

    @Test
    void eachFlipAngleWithItsOwnTimes() {
        var head = new Simulation(AXIAL.withProtocol(new Protocol(
                List.of(new Excitation(5, 36, List.of(7.0, 15.0, 23.0)), new Excitation(20, 18, List.of(4.0, 12.0))))));
        assertThat(worstError(reading(new Draft(head.scan()).list("TE", 7, 15, 23, 4, 12)), head))
                .isLessThan(0.02);
    }

    @Test
    void siemensDataIsMirroredOnlyByTheWrongSign() {
        Reading siemens = reading(new Draft(HEAD.scan()).vendor("SIEMENS").each(Line::conjugate));
        assertThat(worstError(siemens, HEAD)).isLessThan(0.02);

        Volume right = reconstruct(siemens, null).maps().get(MapKind.R2STAR);
        Volume wrong = reconstruct(siemens.with("'fourierSign': 'standard'"), null)
                .maps()
                .get(MapKind.R2STAR);
        Volume mirrored = Volume.zeros(wrong.geometry());
        IntStream.range(0, 48 * 44)
                .forEach(i -> mirrored.values()[i] = wrong.at((48 - i % 48) % 48, (44 - i / 48) % 44, 0));
        assertThat(Score.nrmse(mirrored, right, HEAD.brain())).isLessThan(0.01);
        assertThat(Score.nrmse(wrong, right, HEAD.brain())).isGreaterThan(0.1);
    }

    @Test
    void aHeadReadOutBipolarWithoutFlagsIsNoticed() {
        Draft draft = new Draft(HEAD.scan());
        draft.lines.stream().filter(line -> line.echo() == 1).forEach(Line::mirror);
        assertThat(worstError(reading(draft).isRefused("bipolar").with("'bipolar': true"), HEAD))
                .isLessThan(0.02);
    }

    @Test
    void oversamplingThatTheHeaderOmits() {
        var head = new Simulation(AXIAL.withOversampling(true));
        String space = Draft.space(48, 44, 1, 256, 232, 5);
        Reading reading =
                reading(new Draft(head.scan()).content("encodedSpace", space).content("reconSpace", space));
        assertThat(worstError(reading, head)).isLessThan(0.02);
    }

    private static boolean isCentral(Line line) {
        return Math.abs(line.ky() - 22) <= 8;
    }

    @Test
    void regularUndersamplingWithEmbeddedOrSeparateCalibration() {
        Draft embedded = new Draft(HEAD.scan()).keep(line -> line.ky() % 2 == 0 || isCentral(line));
        assertThat(worstError(reading(embedded), HEAD)).isLessThan(0.02);

        Draft separate = new Draft(HEAD.scan())
                .copy(
                        line -> isCentral(line) && line.set() + line.echo() == 0,
                        line -> line.scale(0.3f)
                                .shift(KSPACE_ENCODE_STEP_1, -14)
                                .flag(20))
                .keep(line -> line.get(FLAGS) != 0 || line.ky() % 2 == 0);
        assertThat(worstError(reading(separate), HEAD)).isLessThan(0.02);
    }

    @Test
    void withoutACalibrationCentreThereAreNoMaps() {
        Reading reading = reading(new Draft(HEAD.scan()).keep(line -> line.ky() % 2 == 0));
        assertThatThrownBy(() -> reconstruct(reading, null))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no calibration centre");
    }

    /** These scans lack some of the truth's finest detail. */
    @Test
    void partialFourierAndAsymmetricEchoes() {
        assertThat(worstError(reading(new Draft(HEAD.scan()).keep(line -> line.ky() >= 11)), HEAD))
                .isLessThan(0.1);
        assertThat(worstError(reading(new Draft(HEAD.scan()).each(line -> line.window(12, 48))), HEAD))
                .isLessThan(0.1);
    }

    @Test
    void eachSliceLandsInItsPlace() {
        var other = new Simulation(AXIAL.withSeed(2));
        Geometry grid = HEAD.scan().geometry();
        Draft draft = new Draft(HEAD.scan());
        draft.lines.addAll(new Draft(other.scan())
                .each(line -> line.set(SLICE, 1).set(POSITION, grid.centreMm().minus(grid.stepZMm())))
                .lines);
        Volume r2star = reconstruct(reading(draft), null).maps().get(MapKind.R2STAR);
        int plane = 48 * 44;
        var below = new Volume(grid, Arrays.copyOf(r2star.values(), plane));
        assertThat(Score.nrmse(below, other.truth().get(MapKind.R2STAR), other.brain()))
                .isLessThan(0.02);
        assertThat(Score.nrmse(r2star.resampledTo(grid), HEAD.truth().get(MapKind.R2STAR), HEAD.brain()))
                .isLessThan(0.02);
    }
}
