/** A quick look at a scan, which the corrections measure their mishaps on. */
@NullMarked
package org.relaxmap.engine.survey;

import org.jspecify.annotations.NullMarked;
