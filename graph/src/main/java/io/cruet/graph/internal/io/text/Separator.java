package io.cruet.graph.internal.io.text;

/** What stands between the fields of a line, in the order of preference where several would do. */
public enum Separator {
  TAB('\t', "tabs"),
  SEMICOLON(';', "semicolons"),
  COMMA(',', "commas"),
  BAR('|', "vertical bars"),
  /** Any run of spaces and tabs. */
  BLANKS(' ', "spaces");

  private final char character;
  private final String plural;

  Separator(char character, String plural) {
    this.character = character;
    this.plural = plural;
  }

  public char character() {
    return character;
  }

  @Override
  public String toString() {
    return plural;
  }
}
