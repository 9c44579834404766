package org.relaxmap.engine.tissue;

import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;

/** What a search of the fitted maps for a brain ends with. */
public sealed interface BrainSearch permits Brain, BrainSearch.NoBrain {
    /** {@code reason} is a clause. */
    record NoBrain(String reason) implements BrainSearch {
        /** It is no fault of a scan to show something else. */
        public Finding note() {
            return Finding.of(
                    FindingKind.NO_BRAIN,
                    Finding.Severity.NOTE,
                    "There is no PDpercent, RB1map, brainmask or table of tissues. They are made only for what is"
                            + " recognisably an adult brain, but " + reason + ".");
        }
    }
}
