package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.attribute;
import static io.cruet.service.internal.view.Html.tag;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** The HTML components that the pages share. */
final class PageComponents {
  private PageComponents() {}

  static Html card(String title, Object... content) {
    return tag("section.card", tag("h2", title), Stream.of(content));
  }

  static Html tile(String label, String value) {
    return tag("div.tile", tag("strong", value), tag("span", label));
  }

  /** Renders the placeholder for an empty section, with advice on how to fill it. */
  static Html empty(String advice) {
    return tag("p.empty", advice);
  }

  static Html problem(String message) {
    return tag("p.problem", attribute("role", "alert"), message);
  }

  /**
   * Wraps content that the browser replaces each time it polls. The rest of the page, including
   * anything typed into forms, is left alone.
   */
  static Html live(String id, Object... content) {
    return tag("div.live", attribute("id", id), Stream.of(content));
  }

  static Html table(List<String> headings, Stream<? extends List<?>> rows) {
    return tag(
        "div.scroll",
        tag(
            "table",
            tag("thead", tag("tr", headings.stream().map(heading -> tag("th", heading)))),
            tag("tbody", rows.map(row -> tag("tr", row.stream().map(cell -> tag("td", cell)))))));
  }

  static Html field(String label, String name, Html.Attribute... more) {
    return tag(
        "label",
        label,
        tag("input", attribute("name", name), attribute("autocomplete", "off"), Stream.of(more)));
  }

  static Html choice(String label, String name, Collection<String> choices, String chosen) {
    return tag(
        "label",
        label,
        tag(
            "select",
            attribute("name", name),
            choices.stream()
                .map(
                    each ->
                        tag(
                            "option",
                            each.equals(chosen) ? attribute("selected", "") : Html.NONE,
                            each))));
  }

  /** Renders a chart's legend. Each entry is both a label and the CSS class of its colour. */
  static Html legend(String... colours) {
    return tag("ul.legend", Stream.of(colours).map(colour -> tag("li." + colour, colour)));
  }

  static Html.Attribute linkTo(String section, String name, String query) {
    return attribute("href", "#/" + section + "/" + encode(name) + query);
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
