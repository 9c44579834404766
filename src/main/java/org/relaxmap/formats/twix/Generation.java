package org.relaxmap.formats.twix;

/**
 * The two layouts of a record. They share one block of fields, from the flags to the centre of k-space, and differ in
 * what surrounds it.
 */
enum Generation {
    /** Each channel has a whole header of its own. */
    VB(128, 0, 128, 20, 96),
    /** VD, VE and XA have one header for the record, and a short one for each channel. */
    VD(192, 192, 32, 40, 100);

    /** The header that describes a record. */
    final int headerBytes;

    /** Where the first channel starts. */
    final int channelsAt;

    final int channelHeaderBytes;
    final int flagsAt;
    final int positionAt;

    Generation(int headerBytes, int channelsAt, int channelHeaderBytes, int flagsAt, int positionAt) {
        this.headerBytes = headerBytes;
        this.channelsAt = channelsAt;
        this.channelHeaderBytes = channelHeaderBytes;
        this.flagsAt = flagsAt;
        this.positionAt = positionAt;
    }
}
