/** What the patient did: motion and breathing. */
@NullMarked
package org.relaxmap.engine.correction.patient;

import org.jspecify.annotations.NullMarked;
