package org.relaxmap.service;

import static java.util.Objects.requireNonNull;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;

/** Binds, and so checks, all our settings before anything slow starts, so that a mistake in one shows at once. */
final class SettingsFirst {
    private SettingsFirst() {}

    static void check(ConfigurableApplicationContext context) {
        Binder binder = Binder.get(context.getEnvironment());
        var scanner = new ClassPathScanningCandidateComponentProvider(false);
        scanner.addIncludeFilter(new AnnotationTypeFilter(ConfigurationProperties.class));
        for (BeanDefinition found : scanner.findCandidateComponents(Application.class.getPackageName())) {
            Class<?> type =
                    ClassUtils.resolveClassName(requireNonNull(found.getBeanClassName()), context.getClassLoader());
            binder.bindOrCreate(
                    requireNonNull(AnnotationUtils.findAnnotation(type, ConfigurationProperties.class))
                            .prefix(),
                    type);
        }
    }
}
