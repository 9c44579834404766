package org.relaxmap.engine.correction.patient;

import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.numerics.RigidMove;

/**
 * How the head lay during one run. Distances are root mean squares over the tissue.
 *
 * @param path against the start of the scan
 * @param centrePose the pose in which the centre of k-space was taken
 * @param errorMm how far the run's place against its neighbour in flip angle is in doubt; infinite if nothing matched
 * @param strayMm how far the head strayed from the path during the run; zero if that could not be judged
 * @param calmMm how far a still head may seem to stray, as the images that judge it are not perfect
 */
public record RunMotion(HeadPath path, RigidMove centrePose, double errorMm, double strayMm, double calmMm) {
    /** In units of what a still head may show, weighted by the scan's {@link SurveyPass#sensitivity}. */
    double straying(double sensitivity) {
        return calmMm > 0 ? sensitivity * strayMm / calmMm : 0;
    }
}
