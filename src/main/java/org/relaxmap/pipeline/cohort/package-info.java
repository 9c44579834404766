/** Every visit of a BIDS dataset through the pipeline, into one derivative dataset with a table and a page. */
@NullMarked
package org.relaxmap.pipeline.cohort;

import org.jspecify.annotations.NullMarked;
