package io.cruet.protocol.internal.serialization;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.KryoDataInput;
import com.esotericsoftware.kryo.io.KryoDataOutput;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.ClosureSerializer;
import com.esotericsoftware.kryo.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.serializers.DefaultSerializers;
import com.esotericsoftware.kryo.serializers.MapSerializer;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import io.cruet.api.internal.Declarations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.objenesis.strategy.StdInstantiatorStrategy;

/**
 * Configures Kryo for a program: with its codecs, with numbers for its classes, and with
 * serializers for the JDK's classes that Kryo would fail on or copy wrongly.
 */
final class KryoSetup {
  /** With the JDK's classes, this keeps Kryo's numbers below those that mark flat objects. */
  private static final int MAX_OWN_TYPES = 96;

  private KryoSetup() {}

  static Kryo create(Class<?> program, List<Declarations.Coding<?>> codings) {
    Kryo kryo =
        new Kryo() {
          @Override
          @SuppressWarnings("rawtypes") // As Kryo declares it.
          public Serializer<?> getDefaultSerializer(Class type) {
            Serializer<?> serializer = super.getDefaultSerializer(type);
            if (serializer instanceof CollectionSerializer || serializer instanceof MapSerializer) {
              checkNoOwnFields(type);
            }
            return serializer;
          }
        };
    kryo.setClassLoader(program.getClassLoader());
    kryo.setRegistrationRequired(false);
    kryo.setReferences(true);
    kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
    // Kryo writes the full name of an unregistered class in every message.
    Stream.of(
            long[].class,
            double[].class,
            int[].class,
            byte[].class,
            String[].class,
            ArrayList.class,
            HashSet.class,
            HashMap.class,
            TreeSet.class,
            TreeMap.class)
        .filter(type -> codings.stream().noneMatch(coding -> coding.type().isAssignableFrom(type)))
        .forEach(kryo::register);
    kryo.addDefaultSerializer(UUID.class, new DefaultSerializers.UUIDSerializer());
    addViews(kryo);
    KryoSetup.<Map.Entry<?, ?>, List<?>>addView(
        kryo,
        Map.entry(0, 0),
        entry -> List.of(entry.getKey(), entry.getValue()),
        pair -> Map.entry(pair.get(0), pair.get(1)));
    KryoSetup.<Map.Entry<?, ?>, List<?>>addView(
        kryo,
        new AbstractMap.SimpleEntry<>(0, 0),
        entry -> Arrays.asList(entry.getKey(), entry.getValue()),
        pair -> new AbstractMap.SimpleEntry<>(pair.get(0), pair.get(1)));
    addView(kryo, new AtomicLong(), AtomicLong::get, AtomicLong::new);
    addView(kryo, new AtomicInteger(), AtomicInteger::get, AtomicInteger::new);
    refuseLambdas(kryo);
    codings.forEach(
        coding -> kryo.addDefaultSerializer(coding.type(), new CodecSerializer<>(coding)));
    registerOwn(kryo, program);
    return kryo;
  }

  private static void refuseLambdas(Kryo kryo) {
    kryo.register(
        ClosureSerializer.Closure.class,
        new CodecSerializer<>(
            new Declarations.Coding<>(
                Object.class,
                (out, lambda) -> {
                  throw new IllegalArgumentException("it is or holds a lambda");
                },
                in -> {
                  throw new IOException("no lambda was written");
                })));
  }

  /**
   * Registers the program's value type, message type and nested records. They are sorted by name,
   * so that all processes give them the same numbers.
   */
  private static void registerOwn(Kryo kryo, Class<?> program) {
    Stream<Type> arguments =
        program.getGenericSuperclass() instanceof ParameterizedType parent
            ? Stream.of(parent.getActualTypeArguments())
            : Stream.empty();
    List<Class<?>> own =
        Stream.concat(arguments, Stream.of(program.getDeclaredClasses()).filter(Class::isRecord))
            .<Class<?>>flatMap(
                type ->
                    type instanceof Class<?> plain
                            && !plain.getName().startsWith("java.")
                            && !Modifier.isAbstract(plain.getModifiers())
                        ? Stream.of(plain)
                        : Stream.empty())
            .sorted(Comparator.comparing(Class::getName))
            .limit(MAX_OWN_TYPES)
            .toList();
    for (Class<?> type : own) {
      try {
        kryo.register(type);
      } catch (KryoException | IllegalArgumentException | InaccessibleObjectException uncopyable) {
        // The failure is reported if an object of the class is ever written.
      }
    }
  }

  /**
   * Refuses a class that adds fields to one of the JDK's collections. Kryo would copy only its
   * elements, and silently drop the fields.
   */
  private static void checkNoOwnFields(Class<?> type) {
    boolean hasFields = false;
    Class<?> ancestor = type;
    for (;
        !ancestor.getName().startsWith("java.");
        ancestor = requireNonNull(ancestor.getSuperclass())) {
      hasFields |=
          Stream.of(ancestor.getDeclaredFields())
              .anyMatch(
                  field ->
                      !field.isSynthetic()
                          && (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0);
    }
    if (hasFields && ancestor != Object.class && !Modifier.isAbstract(ancestor.getModifiers())) {
      throw new IllegalArgumentException(
          "the fields that " + type.getName() + " adds to a collection would be lost");
    }
  }

  @SuppressWarnings("JdkObsolete") // Users' programs may have a LinkedList.
  private static void addViews(Kryo kryo) {
    // Kryo's own serializer for this class refuses the nulls that Stream.toList() allows.
    kryo.register(
        List.of().getClass(),
        KryoSetup.<List<?>, List<?>>copying(ArrayList::new, copy -> copy.stream().toList()));
    KryoSetup.<Map<?, ?>, Map<?, ?>>addView(
        kryo, new EnumMap<>(TimeUnit.class), KryoSetup::entriesOf, KryoSetup::enumMapOf);

    KryoSetup.<Collection<?>, List<?>>addView(
        kryo,
        Collections.unmodifiableCollection(new ArrayList<>()),
        ArrayList::new,
        Collections::unmodifiableList);
    KryoSetup.<Set<?>, Set<?>>addView(
        kryo,
        Collections.unmodifiableSet(new HashSet<>()),
        LinkedHashSet::new,
        Collections::unmodifiableSet);
    KryoSetup.<SortedSet<?>, SortedSet<?>>addView(
        kryo,
        Collections.unmodifiableSortedSet(new TreeSet<>()),
        TreeSet::new,
        Collections::unmodifiableSortedSet);
    KryoSetup.<Map<?, ?>, Map<?, ?>>addView(
        kryo,
        Collections.unmodifiableMap(new HashMap<>()),
        LinkedHashMap::new,
        Collections::unmodifiableMap);
    KryoSetup.<SortedMap<?, ?>, SortedMap<?, ?>>addView(
        kryo,
        Collections.unmodifiableSortedMap(new TreeMap<>()),
        TreeMap::new,
        Collections::unmodifiableSortedMap);
    for (Collection<?> view :
        List.of(
            new ArrayList<>().subList(0, 0),
            Arrays.asList().subList(0, 0),
            new LinkedList<>().subList(0, 0),
            Collections.nCopies(2, 0),
            new HashMap<>().values(),
            new LinkedHashMap<>().values(),
            new TreeMap<>().values())) {
      KryoSetup.<Collection<?>, List<?>>addView(kryo, view, ArrayList::new, copy -> copy);
    }
    KryoSetup.<Set<?>, Set<?>>addView(
        kryo, new HashMap<>().keySet(), LinkedHashSet::new, copy -> copy);
    KryoSetup.<Set<?>, Set<?>>addView(
        kryo, new LinkedHashMap<>().keySet(), LinkedHashSet::new, copy -> copy);
    KryoSetup.<SortedSet<?>, SortedSet<?>>addView(
        kryo, new TreeMap<>().navigableKeySet(), TreeSet::new, copy -> copy);
  }

  /**
   * Serializes the example's class as an ordinary object that {@code copy} makes, and that {@code
   * wrap} turns back. Kryo would try to add elements to a view, or to open the JDK's private
   * fields.
   */
  private static <V, C> void addView(
      Kryo kryo, V example, Function<V, C> copy, Function<C, V> wrap) {
    kryo.addDefaultSerializer(example.getClass(), copying(copy, wrap));
  }

  private static <V, C> Serializer<V> copying(Function<V, C> copy, Function<C, V> wrap) {
    return new Serializer<V>() {
      @Override
      public void write(Kryo writer, Output out, V view) {
        writer.writeClassAndObject(out, copy.apply(view));
      }

      @Override
      @SuppressWarnings("unchecked") // It is what write has copied.
      public V read(Kryo reader, Input in, Class<? extends V> type) {
        return wrap.apply((C) reader.readClassAndObject(in));
      }
    };
  }

  private static Map<?, ?> entriesOf(Map<?, ?> enumMap) {
    if (enumMap.isEmpty()) {
      throw new IllegalArgumentException("an empty EnumMap does not tell the class of its keys");
    }
    return new LinkedHashMap<>(enumMap);
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // The keys came from an EnumMap.
  private static Map<?, ?> enumMapOf(Map<?, ?> entries) {
    return new EnumMap(entries);
  }

  /** Adapts a program's codec to Kryo. */
  private static final class CodecSerializer<T> extends Serializer<T> {
    private final Declarations.Coding<T> coding;

    CodecSerializer(Declarations.Coding<T> coding) {
      this.coding = coding;
    }

    @Override
    public void write(Kryo kryo, Output out, T object) {
      try {
        coding.encoder().write(new KryoDataOutput(out), object);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public T read(Kryo kryo, Input in, Class<? extends T> type) {
      try {
        return coding.decoder().read(new KryoDataInput(in));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
