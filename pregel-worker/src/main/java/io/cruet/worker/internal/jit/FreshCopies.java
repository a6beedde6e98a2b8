package io.cruet.worker.internal.jit;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;

/**
 * Gives each program a copy of a class. The JIT compiler keeps one profile for each call in the
 * code, so a loop that has called three programs' methods would inline none of them again. The
 * class must have one constructor, and no lambdas or nested classes.
 */
public final class FreshCopies<T> extends ClassValue<Class<?>> {
  private final MethodHandles.Lookup home;
  private final Class<T> supertype;
  private final Class<? extends T> original;

  /**
   * Prepares to copy {@code original}. {@code home} is a lookup from its package, and {@code
   * supertype} is the type by which callers use the copies.
   */
  public FreshCopies(MethodHandles.Lookup home, Class<T> supertype, Class<? extends T> original) {
    this.home = home;
    this.supertype = supertype;
    this.original = original;
  }

  @Override
  protected Class<?> computeValue(Class<?> program) {
    try (InputStream code =
        original.getResourceAsStream("/" + original.getName().replace('.', '/') + ".class")) {
      return code == null
          ? original
          : home.defineHiddenClass(code.readAllBytes(), true).lookupClass();
    } catch (IOException | IllegalAccessException e) {
      throw new IllegalStateException(original + " cannot be copied", e);
    }
  }

  /** Makes an object of the program's copy, or of the original class if {@code fresh} is false. */
  public T create(Class<?> program, boolean fresh, Object... arguments) {
    try {
      Constructor<?> constructor = (fresh ? get(program) : original).getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      return supertype.cast(constructor.newInstance(arguments));
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }
}
