/**
 * Draws the dashboard's pages and a job's report, as HTML with SVG in it. Nothing here fetches
 * anything, and users' text can enter markup only as text.
 */
@NullMarked
package io.cruet.service.internal.view;

import org.jspecify.annotations.NullMarked;
