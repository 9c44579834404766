package org.relaxmap.engine.solver;

/** A reconstruction method. */
public interface Solver {
    Solution solve(Problem problem, Monitor monitor);

    /** The usual running time, in applications of AᴴA, which weighs it against the other stages. */
    double expectedCost();

    /** Whether it takes many small steps by {@code Encoding.descend}, so that the weak coils may lag behind. */
    default boolean letsWeakCoilsLag() {
        return false;
    }

    /** The most complex images of all contrasts that it holds at once, besides Aᴴy. */
    double imageSets();
}
