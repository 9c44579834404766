package org.relaxmap.simulation.study;

/** Follows a study. It may throw to stop it; finished cells are kept. */
public interface StudyListener {
    StudyListener NONE = (_, _) -> {};

    /** {@code fraction} is of the cells that this run has to compute. It is 0 while the full scan is reconstructed. */
    void progress(String step, double fraction);
}
