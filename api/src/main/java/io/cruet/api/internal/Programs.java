package io.cruet.api.internal;

import io.cruet.api.Column;
import io.cruet.api.Kernel;
import io.cruet.api.VertexProgram;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Optional;

/**
 * Gives the engine access to private fields of the API's classes, so that they need not be public.
 */
public final class Programs {
  private static final VarHandle CURSOR = field(VertexProgram.class, "cursor", Cursor.class);
  private static final VarHandle DECLARATIONS =
      field(VertexProgram.class, "declarations", Declarations.class);
  private static final VarHandle SOURCE = field(Column.class, "source", ColumnSource.class);

  private static final VarHandle SPEC = field(Kernel.class, "spec", KernelSpec.class);

  private Programs() {}

  /** Points a program at a cursor. It can declare nothing more. */
  public static void attach(VertexProgram program, Cursor cursor) {
    declarations(program).attach(cursor);
    CURSOR.set(program, cursor);
  }

  public static Declarations declarations(VertexProgram program) {
    return (Declarations) DECLARATIONS.get(program);
  }

  public static List<ColumnSource> columns(VertexProgram program) {
    return program.columns().stream().map(column -> (ColumnSource) SOURCE.get(column)).toList();
  }

  public static Optional<KernelSpec> kernel(VertexProgram program) {
    return Optional.ofNullable(program.kernel()).map(kernel -> (KernelSpec) SPEC.get(kernel));
  }

  private static VarHandle field(Class<?> owner, String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("no field " + name + " in " + owner, e);
    }
  }
}
