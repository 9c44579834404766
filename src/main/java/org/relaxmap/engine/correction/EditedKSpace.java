package org.relaxmap.engine.correction;

import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.KSpaceView;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;

/** K-space whose lines are put right as they are read, so that every method gains and none knows of it. */
public record EditedKSpace(KSpace source, Edit edit) implements KSpaceView {
    /** Changes a line in place, on any thread. The samples are laid out as {@link KSpace#read} leaves them. */
    public interface Edit {
        void apply(int contrast, int ky, int kz, float[] samples);
    }

    /** The scan with these in place of its slabs' own k-space, in order. */
    public static Scan inScan(Scan scan, List<KSpace> edited) {
        List<Slab> slabs = IntStream.range(0, edited.size())
                .mapToObj(i -> scan.slabs().get(i).withKSpace(edited.get(i)))
                .toList();
        return new Scan(scan.protocol(), scan.geometry(), slabs, scan.noise());
    }

    /** The scan with one edit of every slab's image lines. */
    public static Scan inScan(Scan scan, Edit edit) {
        return scan.withSlabs(slab -> slab.withKSpace(new EditedKSpace(slab.kspace(), edit)));
    }

    @Override
    public void read(int contrast, int ky, int kz, float[] samples) {
        source.read(contrast, ky, kz, samples);
        edit.apply(contrast, ky, kz, samples);
    }

    @Override
    public void readUnaveraged(int contrast, int ky, int kz, float[] samples) {
        source.readUnaveraged(contrast, ky, kz, samples);
        edit.apply(contrast, ky, kz, samples);
    }
}
