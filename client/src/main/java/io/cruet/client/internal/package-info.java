/** What the command shares with the library, and users do not see. */
@NullMarked
package io.cruet.client.internal;

import org.jspecify.annotations.NullMarked;
