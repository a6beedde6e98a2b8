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
  private final Class<T> face;
  private final Class<? extends T> original;

  /** The lookup is one from the original's package, and the face is what callers know it by. */
  public FreshCopies(MethodHandles.Lookup home, Class<T> face, Class<? extends T> original) {
    this.home = home;
    this.face = face;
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

  /** Makes an object of the program's copy, or of the original if it is not to be fresh. */
  public T create(Class<?> program, boolean fresh, Object... arguments) {
    try {
      Constructor<?> constructor = (fresh ? get(program) : original).getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      return face.cast(constructor.newInstance(arguments));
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
