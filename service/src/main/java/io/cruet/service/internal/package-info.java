/**
 * JSON over HTTP for graphs, queries and jobs. It is an ordinary client of an embedded session or
 * of a cluster.
 */
@NullMarked
package io.cruet.service.internal;

import org.jspecify.annotations.NullMarked;
