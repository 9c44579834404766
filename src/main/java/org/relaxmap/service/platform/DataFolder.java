package org.relaxmap.service.platform;

import java.nio.file.Path;
import org.apache.commons.io.function.Uncheck;
import org.springframework.context.ConfigurableApplicationContext;

/** The folder for what this process keeps on its own disk. */
public record DataFolder(Path path) {
    /** Runs before any bean is made, since one that made the folder in passing would leave it open to other users. */
    public static void register(ConfigurableApplicationContext context) {
        Path path = Path.of(context.getEnvironment().getRequiredProperty("relaxmap.data-dir"));
        Path real = Uncheck.get(() -> PrivateFiles.folder(path).toRealPath());
        context.getBeanFactory().registerSingleton("dataFolder", new DataFolder(real));
    }
}
