package org.relaxmap.engine;

import org.relaxmap.mri.Named;

/** The reconstruction methods. */
public enum Method implements Named {
    AMP_PE,
    JOINT,
    L1,
    LSQ,
    GRASP
}
