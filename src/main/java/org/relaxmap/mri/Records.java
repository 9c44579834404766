package org.relaxmap.mri;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Copies a record with one component changed, for which Java has no expression. */
public final class Records {
    private Records() {}

    /** The record must be public. Its constructor checks the copy, and may throw. */
    public static <R extends Record> R with(Class<R> type, R original, String name, @Nullable Object value) {
        RecordComponent[] components = type.getRecordComponents();
        if (Stream.of(components).noneMatch(component -> component.getName().equals(name))) {
            throw new IllegalArgumentException(type.getSimpleName() + " has no " + name);
        }
        try {
            @Nullable Object[] values = new Object[components.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = components[i].getName().equals(name)
                        ? value
                        : components[i].getAccessor().invoke(original);
            }
            Class<?>[] types =
                    Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
            return type.getConstructor(types).newInstance(values);
        } catch (InvocationTargetException e) {
            throw ExceptionUtils.asRuntimeException(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(type + " cannot be copied", e);
        }
    }
}
