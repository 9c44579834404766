package org.relaxmap.engine.coils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

class PatchGramTest {
    @ParameterizedTest
    @CsvSource({"9,11,3,4,5", "12,1,4,1,3", "3,3,3,3,2", "6,7,2,3,16"})
    void itIsTheGramMatrixOfAllPatches(int height, int width, int kernelY, int kernelZ, int coils) {
        var random = new Random(1);
        List<ComplexMatrix> blocks = Stream.generate(() -> ComplexMatrix.zeros(height * width, coils))
                .limit(2)
                .toList();
        for (ComplexMatrix block : blocks) {
            for (int i = 0; i < block.data().length; i++) {
                block.data()[i] = (float) random.nextGaussian();
            }
        }
        int across = width - kernelZ + 1;
        int inBlock = (height - kernelY + 1) * across;
        ComplexMatrix patches = ComplexMatrix.zeros(blocks.size() * inBlock, kernelY * kernelZ * coils);
        for (int row = 0; row < patches.rows(); row++) {
            ComplexMatrix block = blocks.get(row / inBlock);
            for (int column = 0; column < patches.columns(); column++) {
                int tap = column / coils;
                int line = (row % inBlock / across + tap / kernelZ) * width + row % across + tap % kernelZ;
                patches.set(row, column, block.re(line, column % coils), block.im(line, column % coils));
            }
        }
        ComplexMatrix expected = ComplexMatrix.zeros(patches.columns(), patches.columns())
                .setAdjointProduct(Kernels.scalar(), patches, patches);

        var centre = new Centre(0, 0, height, width, List.of());
        ComplexMatrix gram = new PatchGram(Kernels.best(), centre, kernelY, kernelZ, coils, 3).of(blocks);

        for (int i = 0; i < gram.rows(); i++) {
            for (int j = 0; j <= i; j++) {
                assertThat(Math.hypot(gram.re(i, j) - expected.re(i, j), gram.im(i, j) - expected.im(i, j)))
                        .isCloseTo(0, within(1e-3));
            }
        }
    }
}
