package org.relaxmap.mri;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.reflect.ConstructorUtils;
import org.jspecify.annotations.Nullable;

/** Copies a record with one component changed, for which Java has no expression. */
public final class Records {
    private record Layout(List<String> names, List<Method> accessors, Constructor<?> constructor) {}

    /** Looking a record's components up takes far longer than a copy, and every status request reads a job's options. */
    private static final ClassValue<Layout> LAYOUTS = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            RecordComponent[] components = type.getRecordComponents();
            return new Layout(
                    Stream.of(components).map(RecordComponent::getName).toList(),
                    Stream.of(components).map(RecordComponent::getAccessor).toList(),
                    ConstructorUtils.getAccessibleConstructor(
                            type,
                            Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new)));
        }
    };

    private Records() {}

    /** The record must be public. Its constructor checks the copy, and may throw. */
    public static <R extends Record> R with(Class<R> type, R original, String name, @Nullable Object value) {
        Layout layout = LAYOUTS.get(type);
        int changed = layout.names().indexOf(name);
        if (changed < 0) {
            throw new IllegalArgumentException(type.getSimpleName() + " has no " + name);
        }
        try {
            @Nullable Object[] values = new Object[layout.names().size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = i == changed ? value : layout.accessors().get(i).invoke(original);
            }
            return type.cast(layout.constructor().newInstance(values));
        } catch (InvocationTargetException e) {
            throw ExceptionUtils.asRuntimeException(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(type + " cannot be copied", e);
        }
    }
}
