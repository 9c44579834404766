package org.relaxmap.mri.pattern;

/** Which contrasts get patterns of their own. */
public enum Scheme {
    U1(true, true),
    U2(true, false),
    U3(false, true),
    U4(false, false);

    private final boolean acrossFlips;
    private final boolean acrossEchoes;

    Scheme(boolean acrossFlips, boolean acrossEchoes) {
        this.acrossFlips = acrossFlips;
        this.acrossEchoes = acrossEchoes;
    }

    /** How many different patterns it needs. */
    int patterns(int flips, int echoes) {
        return patternOf(flips - 1, echoes - 1, echoes) + 1;
    }

    int patternOf(int flip, int echo, int echoes) {
        int perFlip = acrossEchoes ? echoes : 1;
        return (acrossFlips ? flip * perFlip : 0) + (acrossEchoes ? echo : 0);
    }
}
