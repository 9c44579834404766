/** What every route shares: problem responses, small JSON bodies, pages and the served contract. */
@NullMarked
package org.relaxmap.service.web;

import org.jspecify.annotations.NullMarked;
