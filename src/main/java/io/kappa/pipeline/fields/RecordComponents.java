package io.kappa.pipeline.fields;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads and builds a Java record by the names of its components. Code that stores, encodes or copies a record uses
 * this, so that it need not list the fields again, and cannot swap two of them. Thread-safe.
 */
public final class RecordComponents<R> {
    private final Map<String, RecordComponent> byName = new LinkedHashMap<>();
    private final Map<String, MethodHandle> accessors = new HashMap<>();
    private final MethodHandle constructor;

    public RecordComponents(Class<R> type) {
        RecordComponent[] components = type.getRecordComponents();

        Class<?>[] types =
                Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
        try {
            constructor = MethodHandles.publicLookup()
                    .findConstructor(type, MethodType.methodType(void.class, types))
                    .asSpreader(Object[].class, types.length);
            for (RecordComponent component : components) {
                byName.put(component.getName(), component);
                accessors.put(
                        component.getName(),
                        MethodHandles.publicLookup()
                                .unreflect(component.getAccessor())
                                .asType(MethodType.genericMethodType(1)));
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(type + " is no public record", e);
        }
    }

    /** The components' names, in the order of their declaration. */
    public Set<String> names() {
        return byName.keySet();
    }

    public RecordComponent named(String name) {
        return Objects.requireNonNull(byName.get(name), name);
    }

    public Function<Object, @Nullable Object> accessor(String name) {
        MethodHandle accessor = Objects.requireNonNull(accessors.get(name), name);
        return record -> {
            try {
                return (Object) accessor.invokeExact(record);
            } catch (Throwable e) {
                throw new IllegalStateException(e);
            }
        };
    }

    /**
     * Makes a record, asking {@code values} for each component by its name. What the record's constructor throws is
     * thrown as it is.
     */
    public R create(Function<String, @Nullable Object> values) {
        return construct(names().stream().map(values).toArray());
    }

    /** As {@link #create}, from the values in the order of {@link #names}. */
    @SuppressWarnings("unchecked") // The constructor is R's.
    public R construct(@Nullable Object[] arguments) {
        try {
            return (R) constructor.invoke(arguments);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** A copy of the record with one component changed. */
    public R with(R record, String changed, @Nullable Object value) {
        return create(name -> name.equals(changed) ? value : accessor(name).apply(record));
    }
}
