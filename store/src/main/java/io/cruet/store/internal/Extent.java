package io.cruet.store.internal;

/** The chunks of one region that one server holds, under an id that the server never uses again. */
public record Extent(String server, long id) {}
