package org.relaxmap.engine.survey;

import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/** What one run's image should look like if the head lay still: another run's detail, with its own contrast and phase. */
public final class Template {
    private static final double SMOOTH_MM = 8;

    /** Detail fainter than this, in units of the noise's variance, is not amplified. */
    private static final float FAINT = 0.1f;

    private Template() {}

    /** {@code pose} takes the head from where the other image shows it to where the run's own does. */
    public static ComplexArray of(Survey survey, ComplexArray other, RigidMove pose, ComplexArray own) {
        ComplexArray template = survey.moved(pose, other);
        Compute compute = survey.projector().compute();
        Shape box = survey.projector().box();
        Vec3 mm = survey.projector().voxelMm();
        float[][] products = new float[3][box.size()];
        for (int i = 0; i < box.size(); i++) {
            float re = template.re()[i];
            float im = template.im()[i];
            products[0][i] = own.re()[i] * re + own.im()[i] * im;
            products[1][i] = own.im()[i] * re - own.re()[i] * im;
            products[2][i] = re * re + im * im;
        }
        float[][] smooth = new float[3][box.size()];
        compute.parallel().forEach(3, i -> compute.blur(box, mm, SMOOTH_MM).apply(products[i], smooth[i]));
        for (int i = 0; i < box.size(); i++) {
            float re = template.re()[i];
            float im = template.im()[i];
            float power = smooth[2][i] + FAINT;
            template.re()[i] = (re * smooth[0][i] - im * smooth[1][i]) / power;
            template.im()[i] = (re * smooth[1][i] + im * smooth[0][i]) / power;
        }
        return template;
    }
}
