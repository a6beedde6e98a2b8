/**
 * What every part of this module shares: the names of the file formats, and the quoting of user
 * text in messages. Files are handled under {@code io}, and the stored graph under {@code storage}.
 */
@NullMarked
package io.cruet.graph.internal;

import org.jspecify.annotations.NullMarked;
