package io.cruet.service.internal.view;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * A fragment of HTML that is safe to send. Strings enter it only as escaped text or escaped
 * attribute values.
 */
public final class Html {
  static final Html NONE = new Html("");

  /** An attribute. Its name must be a constant. */
  record Attribute(String name, Object value) {}

  private final String markup;

  private Html(String markup) {
    this.markup = markup;
  }

  static Attribute attribute(String name, Object value) {
    return new Attribute(name, value);
  }

  /**
   * Makes an element.
   *
   * @param selector a constant with the element's name and classes, as in {@code div.tile}
   * @param parts attributes, markup, streams or optionals of those, and anything else as text
   */
  static Html tag(String selector, Object... parts) {
    String[] names = selector.split("\\.", 2);
    StringBuilder head = new StringBuilder("<").append(names[0]);
    StringBuilder body = new StringBuilder();
    if (names.length > 1) {
      add(attribute("class", names[1].replace('.', ' ')), head, body);
    }
    add(Stream.of(parts), head, body);
    return new Html(head + ">" + (names[0].equals("input") ? "" : body + "</" + names[0] + ">"));
  }

  /** Joins parts, with no element around them. */
  static Html of(Object... parts) {
    StringBuilder body = new StringBuilder();
    add(Stream.of(parts), body, body);
    return new Html(body.toString());
  }

  private static void add(Object part, StringBuilder head, StringBuilder body) {
    if (part instanceof Stream<?> parts) {
      parts.forEachOrdered(each -> add(each, head, body));
    } else if (part instanceof Optional<?> perhaps) {
      add(perhaps.stream(), head, body);
    } else if (part instanceof Attribute attribute) {
      head.append(' ')
          .append(attribute.name())
          .append("=\"")
          .append(escape(attribute.value()))
          .append('"');
    } else {
      body.append(part instanceof Html html ? html.markup : escape(part));
    }
  }

  /** Escapes a value for HTML. A double is a coordinate, and is rounded to two decimals. */
  private static String escape(Object value) {
    return value instanceof Double number
        ? Double.toString(Math.rint(100 * number) / 100)
        : value
            .toString()
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;")
            .replace("\r", "&#13;");
  }

  @Override
  public String toString() {
    return markup;
  }
}
