/**
 * Objects as bytes, through Kryo. They are written into pages, and a word that points into a page
 * stands for the object everywhere else.
 */
@NullMarked
package io.cruet.worker.internal.objects;

import org.jspecify.annotations.NullMarked;
