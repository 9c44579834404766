package org.relaxmap.engine.survey;

import java.util.List;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.transform.LineTable;

/** The lines of a contrast that an image predicts, for a head that took some path. */
public final class Prediction {
    private final Survey survey;
    private final Projector projector;
    private final Compute compute;
    private final int contrast;
    private final ComplexArray image;
    private final int[] bounds;
    private final List<PosedLines> segments;

    /** A row for each line in the order of time. */
    private final List<ComplexMatrix> planes;

    public Prediction(Survey survey, int contrast, ComplexArray image, HeadPath path) {
        this.survey = survey;
        this.contrast = contrast;
        this.image = image;
        projector = survey.projector();
        compute = projector.compute();
        bounds = path.bounds(survey.clock(), contrast);
        segments = path.posedLines(survey.clock(), contrast);
        planes = compute.allocate(projector.box().nx(), () -> projector.newSamples(bounds[segments.size()]));
        for (int s = 0; s < segments.size(); s++) {
            project(s);
        }
        survey.spend(segments.size());
    }

    private ComplexMatrix rows(ComplexMatrix plane, int segment) {
        return plane.rows(bounds[segment], bounds[segment + 1] - bounds[segment]);
    }

    private void project(int segment) {
        LineTable table = projector.table(segments.get(segment).lines());
        ComplexArray seen = survey.frame().seenAt(segments.get(segment).pose(), image);
        compute.parallel().forEach(planes.size(), (worker, x) -> {
            if (projector.coilsAt(x) > 0) {
                projector.forward(worker, x, table, seen, rows(planes.get(x), segment));
            }
        });
    }

    /** Against the survey's samples as they are now. */
    public LineFit fit() {
        int samples = survey.samplesPerLine();
        List<LineFit> fits = compute.allocate(planes.size(), () -> LineFit.zeros(samples, bounds[segments.size()]));
        compute.parallel().forEach(planes.size(), x -> {
            if (projector.coilsAt(x) > 0) {
                fits.get(x).add(planes.get(x), survey.samples(contrast, x));
            }
        });
        return LineFit.sum(fits);
    }

    /** Takes a gradient step from the image towards the survey's samples, in place. It uses the prediction up. */
    public void descend() {
        for (int s = 0; s < segments.size(); s++) {
            int segment = s;
            if (segment > 0) {
                // Each segment steps from where the last one ended, which is stable however they overlap.
                project(segment);
            }
            LineTable table = projector.table(segments.get(s).lines());
            compute.parallel().forEach(planes.size(), (worker, x) -> {
                if (projector.coilsAt(x) > 0) {
                    ComplexMatrix p = rows(planes.get(x), segment);
                    ComplexMatrix y = rows(survey.samples(contrast, x), segment);
                    int length = y.rows() * y.rowStride();
                    compute.kernels()
                            .combine(1, y.data(), y.offset(), -1, p.data(), p.offset(), p.data(), p.offset(), length);
                    projector.addAdjoint(worker, x, table, p, survey.frame().returning());
                }
            });
            survey.frame().bringBack(segments.get(s).pose(), 1, image);
        }
        survey.spend(segments.size());
    }
}
