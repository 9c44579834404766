package org.relaxmap.engine;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.relaxmap.mri.FindingKind;

/**
 * Reconstructs {@link KSpaceFile}s for {@code bench/real-coils}, all in one warm Java.
 *
 * <p>Arguments: methods joined by commas, and the files. Beside each it writes {@code FILE.METHOD}, little-endian floats:
 * the depth of the fold in millimetres, which is 0 without one, and then the magnitudes, x fastest.
 */
public final class PlaneImages {
    private PlaneImages() {}

    public static void main(String[] arguments) throws IOException {
        List<String> methods = List.of(arguments[0].split(",", -1));
        for (String file : Arrays.copyOfRange(arguments, 1, arguments.length)) {
            for (Method method : Method.values()) {
                if (methods.contains(method.id())) {
                    Reconstruction result = Engine.reconstruct(
                            KSpaceFile.read(Path.of(file)).scan(), null, Settings.of(method), Observer.NONE);
                    write(result, Path.of(file + "." + method.id()));
                }
            }
        }
    }

    private static void write(Reconstruction result, Path file) throws IOException {
        double depthMm = result.findings().stream()
                .filter(finding -> finding.kind() == FindingKind.FOLD_OVER)
                .mapToDouble(finding -> finding.figures().get("depthMm"))
                .sum();
        float[] image = result.images().getFirst().values();
        var bytes = ByteBuffer.allocate(Float.BYTES * (1 + image.length)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put((float) depthMm).put(image);
        Files.write(file, bytes.array());
    }
}
