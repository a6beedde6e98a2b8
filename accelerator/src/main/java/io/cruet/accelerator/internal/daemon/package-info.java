/** The process that owns an OpenCL device. It knows nothing of graphs, and only it loads OpenCL. */
@NullMarked
package io.cruet.accelerator.internal.daemon;

import org.jspecify.annotations.NullMarked;
