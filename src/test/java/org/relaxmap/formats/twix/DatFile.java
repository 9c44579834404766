package org.relaxmap.formats.twix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** A Siemens measurement for tests to change and write, with the adjustments that come before it in its file. */
public final class DatFile {
    static final int COILS = 3;
    static final String SLICE = "sSliceArray.asSlice[0].";
    private static final int DIRECTORY_BYTES = 1024;

    final Map<String, Object> protocol = new LinkedHashMap<>();
    final Map<String, String> parameters = new LinkedHashMap<>();
    final List<DatRecord> records = new ArrayList<>();
    final List<DatFile> adjustments = new ArrayList<>();
    String coilSelects = "";

    /** Two echoes in voxels of 3 × 3 × 4 mm, read with twofold oversampling. */
    public static DatFile gradientEcho(double flipDeg, int nx, int ny, int nz) {
        var file = new DatFile()
                .set("tSequenceFileName", "\"%SiemensSeq%\\gre\"")
                .set("ucSequenceType", 1)
                .set("sKSpace.ucTrajectory", "0x1")
                .set("sKSpace.ucDimension", nz > 1 ? "0x4" : "0x2")
                .set("sKSpace.lBaseResolution", nx)
                .set("sKSpace.lPhaseEncodingLines", ny)
                .set("sKSpace.lPartitions", nz > 1 ? nz : 64)
                .set("sKSpace.lImagesPerSlab", nz > 1 ? nz : 64)
                .set(SLICE + "dReadoutFOV", 3.0 * nx)
                .set(SLICE + "dPhaseFOV", 3.0 * ny)
                .set(SLICE + "dThickness", 4.0 * nz)
                .set("sPrepPulses.ucInversion", "0x4")
                .set("sRXSPEC.alDwellTime[0]", 10_000)
                .set("adFlipAngleDegree[0]", flipDeg)
                .set("adFlipAngleDegree[1]", 90.0)
                .set("alTR[0]", 36_000)
                .set("lContrasts", 2)
                .set("alTE[0]", 7000)
                .set("alTE[1]", 15_000)
                .set("alTE[2]", 40_000)
                .coils("H1", "H2", "H3");
        for (int n = 0; n < 2 * ny * nz; n++) {
            int echo = n % 2;
            int line = n / 2 / nz;
            int partition = n / 2 % nz;
            var record = new DatRecord(COILS, samples(flipDeg, echo, line, partition, 2 * nx));
            record.echo = echo;
            record.line = line;
            record.partition = partition;
            record.centreLine = ny / 2;
            record.centrePartition = nz / 2;
            record.stamp = (int) (14_400_000 + 20_000 * flipDeg + 14.4 * (n - echo) / 2 + 3 * echo);
            file.records.add(record);
        }
        return file;
    }

    /** Every sample is different, so that a misplaced one shows. They are the image of nothing. */
    static float[] samples(double flipDeg, int echo, int line, int partition, int length) {
        var random = new SplittableRandom(1000L * line + partition);
        float[] samples = new float[2 * COILS * length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) (Math.sqrt(flipDeg) / (1 + echo) * random.nextDouble(-1, 1));
        }
        return samples;
    }

    /** The coil scan that a VD file starts with: noise of variance 2 in the first channel, 8 in the next and so on. */
    public static DatFile coilAdjustment(int noiseRecords, int length) {
        var file = new DatFile()
                .set("tSequenceFileName", "\"%AdjustSeq%/AdjCoilSensSeq\"")
                .set("sRXSPEC.alDwellTime[0]", 5000)
                .coils("H1", "H2", "H3");
        var random = new SplittableRandom(5);
        for (int n = 0; n < noiseRecords; n++) {
            float[] noise = new float[2 * COILS * length];
            for (int i = 0; i < noise.length; i++) {
                int channel = i / (2 * length);
                noise[i] = (float) ((1 + channel) * random.nextGaussian());
            }
            file.records.add(new DatRecord(COILS, noise).flag(DatRecord.NOISE));
        }
        file.records.add(new DatRecord(COILS, samples(5, 0, 0, 0, 4)));
        file.records.add(new DatRecord(2, new float[] {1, 2, 3, 4}).flag(DatRecord.NOISE));
        return file;
    }

    /** Small files of both layouts, for a fuzzer to start from. */
    public static List<byte[]> seeds() {
        DatFile slab = gradientEcho(5, 4, 4, 2);
        slab.adjustments.add(coilAdjustment(2, 16));
        slab.parameters.putAll(Map.of("PatientID", "P-17", "PatientBirthDay", "19700203", "phaseOversampling", "0"));
        slab.coilSelects = "{ { \"H1\" } { 9.1 } { 2.0 } { 0.3 } }".repeat(COILS);
        slab.records.getFirst().flag(DatRecord.GAIN_CORRECTED);
        slab.records.add(1, new DatRecord(1, new float[4]).flag(DatRecord.PHYSIOLOGY));
        return List.of(slab.vd(), gradientEcho(20, 4, 4, 1).vb());
    }

    public DatFile set(String key, Object value) {
        protocol.put(key, value);
        return this;
    }

    /** The elements in the order of the records' channels. The scanner lists them in another. */
    DatFile coils(String... elements) {
        for (int channel = 0; channel < elements.length; channel++) {
            String entry = "sCoilSelectMeas.aRxCoilSelectData[0].asList[" + (elements.length - 1 - channel) + "].";
            set(entry + "lADCChannelConnected", 2 * channel + 1);
            set(entry + "sCoilElementID.tCoilID", "\"Head\"");
            set(entry + "sCoilElementID.tElement", '"' + elements[channel] + '"');
        }
        return this;
    }

    byte[] vb() {
        return measurement(true, 7);
    }

    public byte[] vd() {
        List<DatFile> all = new ArrayList<>(adjustments);
        all.add(this);
        byte[] directory = new byte[DIRECTORY_BYTES];
        ByteBuffer entries =
                ByteBuffer.wrap(directory).order(ByteOrder.LITTLE_ENDIAN).putInt(4, all.size());
        var body = new ByteArrayOutputStream();
        for (int i = 0; i < all.size(); i++) {
            byte[] measurement = all.get(i).measurement(false, 7 + i);
            entries.position(8 + 152 * i).putInt(7 + i).putInt(i);
            entries.putLong(DIRECTORY_BYTES + body.size()).putLong(all.size() > 1 ? measurement.length : 0);
            body.writeBytes(measurement);
            body.writeBytes(new byte[-body.size() & 511]);
        }
        var file = new ByteArrayOutputStream();
        file.writeBytes(directory);
        file.writeBytes(body.toByteArray());
        return file.toByteArray();
    }

    private byte[] measurement(boolean vb, int number) {
        String tree = parameters.entrySet().stream()
                .map(entry -> "<ParamString.\"%s\"> { <Visible> \"true\" \"%s\" }\n"
                        .formatted(entry.getKey(), entry.getValue()))
                .collect(Collectors.joining());
        String ascconv = protocol.entrySet().stream()
                .map(entry -> entry.getKey() + (vb ? "    = " : "\t = \t") + entry.getValue() + "\n")
                .collect(Collectors.joining("", "### ASCCONV BEGIN ###\n", "### ASCCONV END ###\n"));
        var buffers = new ByteArrayOutputStream();
        buffer(buffers, "Config", tree);
        buffer(buffers, "Dicom", tree);
        buffer(buffers, "Meas", "<ParamArray.\"CoilSelects\"> { <MinSize> 1 { " + coilSelects + " } }");
        buffer(buffers, "MeasYaps", ascconv);
        buffers.writeBytes(new byte[-(buffers.size() + 8) & 31]);
        var out = new ByteArrayOutputStream();
        out.writeBytes(littleEndian(buffers.size() + 8));
        out.writeBytes(littleEndian(4));
        out.writeBytes(buffers.toByteArray());
        records.forEach(record -> out.writeBytes(record.bytes(vb, number)));
        out.writeBytes(new DatRecord(1, new float[32]).flag(DatRecord.END).bytes(vb, number));
        return out.toByteArray();
    }

    private static void buffer(ByteArrayOutputStream out, String name, String text) {
        out.writeBytes((name + '\0').getBytes(ISO_8859_1));
        out.writeBytes(littleEndian(text.length() + 1));
        out.writeBytes((text + '\0').getBytes(ISO_8859_1));
    }

    private static byte[] littleEndian(int value) {
        byte[] bytes = new byte[Integer.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(value);
        return bytes;
    }
}
