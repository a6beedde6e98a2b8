package io.cruet.client.recovery;

import io.cruet.store.ElementType;
import io.cruet.store.Store;
import io.cruet.store.StoreException;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.RegionCatalog;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.ServerConnection;
import io.cruet.store.internal.StoreClient;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.local.InProcessTransport;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A store at its most dangerous: freed memory goes to the next region at once, and a write that is
 * on its way lands wherever it was aimed, unless its client has been fenced.
 */
final class SimulatedStore {

  private final RegionCatalog catalog =
      new InProcessTransport(1, 0, StoreClient.DEFAULT_CHUNK_BYTES).catalog();
  private final Map<Long, Object> extents = new HashMap<>();
  private final List<Object> freed = new ArrayList<>();
  private final Set<String> fenced = new HashSet<>();

  /** How many writes have landed in memory that had been freed since they were sent. */
  int strayWrites;

  void fence(String client) {
    fenced.add(client);
  }

  private void free(long id) {
    Optional.ofNullable(extents.remove(id)).ifPresent(array -> freed.add(0, array));
  }

  private <A> A take(ElementType<A> type, int length) {
    A zeros = type.newArray(length);
    for (Object array : freed) {
      if (array.getClass() == zeros.getClass() && Array.getLength(array) >= length) {
        freed.remove(array);
        System.arraycopy(zeros, 0, array, 0, length);
        return cast(array);
      }
    }
    return zeros;
  }

  @SuppressWarnings("unchecked")
  private static <A> A cast(Object array) {
    return (A) array;
  }

  /** One process's session. */
  final class Client implements ServerConnection {
    final String name;
    final Store store;

    /** The writes that are still on their way. */
    final Deque<Runnable> inFlight = new ArrayDeque<>();

    boolean expired;
    private final boolean delayed;

    /** The hook runs before each use of the catalog. */
    Client(String name, boolean delayed, Runnable hook) {
      this.name = name;
      this.delayed = delayed;
      InvocationHandler guarded =
          (proxy, method, arguments) -> {
            hook.run();
            checkSession();
            try {
              return method.invoke(catalog, arguments);
            } catch (InvocationTargetException e) {
              throw e.getCause();
            }
          };
      this.store =
          new StoreClient(
                  (RegionCatalog)
                      Proxy.newProxyInstance(
                          getClass().getClassLoader(),
                          new Class<?>[] {RegionCatalog.class},
                          guarded),
                  (server, client) -> this,
                  name,
                  StoreClient.DEFAULT_CHUNK_BYTES)
              .asStore();
    }

    void checkSession() {
      if (expired) {
        throw new StoreException(StoreException.Reason.UNREACHABLE, "the session has expired");
      }
    }

    void expire() {
      expired = true;
      catalog.removeClient(name).forEach(region -> SimulatedStore.this.free(region.id()));
    }

    void land(int writes) {
      for (int i = 0; i < writes && !inFlight.isEmpty(); i++) {
        inFlight.remove().run();
      }
    }

    @Override
    public void allocate(RegionDescriptor region, long length) {
      extents.put(region.id(), take(region.type(), (int) length));
    }

    @Override
    public <A> ExtentAccess<A> attach(RegionDescriptor region, ElementType<A> type) {
      return (direction, offset, array, at, count, completions) -> {
        Object memory = extents.get(region.id());
        if (memory == null) {
          throw new StoreException(
              StoreException.Reason.MISSING, region.name() + " has been freed");
        } else if (direction == TransferDirection.READ) {
          System.arraycopy(memory, (int) offset, array, at, count);
          return;
        }
        A copy = type.newArray(count);
        System.arraycopy(array, at, copy, 0, count);
        inFlight.add(
            () -> {
              if (!fenced.contains(name)) {
                strayWrites += extents.containsKey(region.id()) ? 0 : 1;
                System.arraycopy(copy, 0, memory, (int) offset, count);
              }
            });
        land(delayed ? 0 : 1);
      };
    }

    @Override
    public void free(long extent) {
      land(inFlight.size());
      SimulatedStore.this.free(extent);
    }

    @Override
    public void fence(String client) {
      SimulatedStore.this.fence(client);
    }

    @Override
    public long freeBytes() {
      return Long.MAX_VALUE;
    }

    @Override
    public void reserve(String namespace, long bytes) {}

    @Override
    public void unreserve(String namespace, long bytes) {}

    @Override
    public void seal(long extent) {}

    @Override
    public void close() {}
  }
}
