/**
 * Renders the dashboard's pages and a job's report as HTML with inline SVG. Nothing here loads an
 * external resource, and all text from users is escaped.
 */
@NullMarked
package io.cruet.service.internal.view;

import org.jspecify.annotations.NullMarked;
