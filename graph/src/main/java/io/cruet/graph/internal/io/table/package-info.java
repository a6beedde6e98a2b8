/**
 * Edge lists, CSV and TSV, which are all tables with an edge on each row. A sample settles the
 * layout; then threads parse the rows.
 */
@NullMarked
package io.cruet.graph.internal.io.table;

import org.jspecify.annotations.NullMarked;
